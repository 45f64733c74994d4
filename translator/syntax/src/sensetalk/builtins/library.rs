//! The built-ins of the library: dates, files, data formats and the system.

/// Adds the library's rows to those of `sensetalk_builtins!`.
#[doc(hidden)]
#[macro_export]
macro_rules! sensetalk_library {
    ($expand:ident $($language:tt)*) => {
        $expand! {
            $($language)*
            // Dates and times
            Function ["asDate"] as_date Values "The value as a date, in its own format";
            Function ["asTime"] as_time Values "The value as a time, in its own format";
            Function ["date"] date Values "Today, or the date of a value";
            Function ["seconds"] seconds Values "The seconds since the start of 2001";
            Function ["time"] time Values "Now, or the time of a value";
            Operation ["from now"] from_now Values "`x ago` and `x hence`";
            // Files
            Operation ["exists"] exists Values "`there is a file x`";
            Operation ["file"] file Values "`file x`";
        }
    };
}
