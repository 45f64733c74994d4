use crate::scratch::{check, in_own_process, throws};

#[test]
fn every_standard_format_reads_back_what_it_wrote() {
    in_own_process(&[("TZ", "Asia/Kolkata")], "", || {
        check(
            r#"
            reset random with seed 5
            put [] into wrong
            repeat 8 times
                put time(random(-600000000, 700000000)) into moment
                repeat with each item style of values(the timeFormat)
                    if style contains "%m/%d" or style is "%1m/%e" or style ends with "%e" then
                        if day(moment) is 29 then next repeat
                    end if
                    put formattedTime(style, moment) as text into written
                    if formattedTime(style, written) as text is not written then insert written into wrong
                end repeat
            end repeat
            put wrong --> ()
            "#,
        );
    });
}

#[test]
fn clocks_change_for_the_summer() {
    in_own_process(&[("TZ", "Europe/Berlin")], "", || {
        check(
            r#"
            put UTCOffset("2024-01-10") && UTCOffset("2024-07-10") --> 3600 7200
            put "2024-03-30 12:00" + 1 day --> 2024-03-31 13:00
            put the international time of "2024-03-31 02:30" --> 2024-03-31T03:30:00+0200
            put the international time of "2024-10-27 02:30" --> 2024-10-27T02:30:00+0200
            put the long local time of "2024-07-10T10:00:00Z" --> 12:00:00 PM Europe/Berlin
            put hour("2024,7,10,6,0,0,3,America/New_York") && hour("7/10/2024 6:00 AM Asia/Tokyo") --> 12 23
            put hour("Wed, 10 Jul 2024 10:00:00 GMT") && hour("2024,7,10,6,30,0,3,-0330") --> 12 12
            "#,
        );
    });
}

#[test]
fn text_plus_an_interval_keeps_its_format() {
    check(
        r#"
        put "February 28, 2024" + 1 day --> February 29, 2024
        put "3/4/2021" + 1 day --> 3/5/2021
        put "03/04/21" + 1 week --> 03/11/21
        put "12/31/2021 11:30 PM" + 1 hour --> 01/01/2022 12:30 AM
        put "23:10" + 5 minutes --> 23:15
        put "2021-06-01T08:00:00.5" + 1 --> 2021-06-01T08:00:01.500
        "#,
    );
}

#[test]
fn what_is_no_date_is_refused() {
    check(
        r#"
        put ["2/30/2020", "13/1/2020", "25:00", "1:60", "2020-1-1x", "Smarch 3", "5", "1,2,3", "next Monday", "é:é", "1/1/2020 1:00 PM Mars/Base"] into texts
        put each item of texts where each is a date --> ()
        "#,
    );
    throws(r#"put year("2/30/2020")"#, r#"expected a date or time, found "2/30/2020""#);
    throws("put the long date of (10 ^ 300)", "outside the calendar");
    throws("put the date of [999999999, 1, 1, 0, 0]", "expected a date");
}

#[test]
fn a_script_chooses_what_is_read() {
    check(
        r#"
        insert "%d.%m.%Y" before the timeInputFormat
        put the international date of "24.12.2020" && hour("24.12.2020 18:30") --> 2020-12-24 18
        set the timeInputFormat to "%Y%m%d"
        put month("20200304 10:00") && ("May 1, 2020" is a date) && ("2020-03-04 10:00" is a date) --> 3 false true
        set the timeInputFormat to "Natural"
        put dayOfWeek("next Friday in the evening") && hour("at lunch on Tuesday") && hour("tomorrow at 9 pm") --> 5 12 21
        put (date("next Monday") > the date) && (date("last Monday") < the date) && ("next" is a date) --> true true false
        set the centuryCutoff to empty
        put year("1/2/03") --> 3
        "#,
    );
}

#[test]
fn formats_take_codes_and_unicode_patterns() {
    check(
        r#"
        put "2021-02-03 04:05:06.789" into moment
        put formattedTime("yyyy-MM-dd'T'HH:mm:ss.SSS EEE", moment) --> 2021-02-03T04:05:06.789 Wed
        put formattedTime("Plain words", moment) && formattedTime("%c|%x|%X|%q|%", moment) --> Plain words Wed Feb 3 04:05:06 2021|02/03/21|04:05:06 AM|%q|%
        put the monthName of moment && moment.weekDayName && (the monthName is in the monthNames) --> February Wednesday true
        set the clockFormat to "24 hour"
        put the short basic time of (moment + 12 hours) --> Feb 3 21 16:05
        convert 12.3456 to short seconds
        put it --> 12.346
        put the international date of [2020, 0, 0, 12, 0] --> 2019-11-30
        "#,
    );
}
