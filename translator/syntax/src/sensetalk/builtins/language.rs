//! The built-ins that belong to the language itself.

/// Hands the whole table of built-in functions, commands and operations to the macro `$expand`.
///
/// A row gives the kind, the names, the function in the runtime's `builtins` module, what it needs
/// from its caller, a line for the reference, and after `in` the cargo feature that it takes, if
/// any. A function of several words has no spaces here.
#[doc(hidden)]
#[macro_export]
macro_rules! sensetalk_builtins {
    ($expand:ident) => {
        sensetalk_library! { sensetalk_eggplant $expand
            // Text
            Function ["capitalized"] capitalized Values "The text with each word capitalised";
            Function ["charToNum"] char_to_num Values "The code point of the first character";
            Function ["format"] format Values "Values laid out by a printf template";
            Function ["join", "combine"] join Values "A list or property list as delimited text";
            Function ["length"] length Values "The number of characters";
            Function ["lowercase", "toLower"] lowercase Values "The text in lower case";
            Function ["numToChar"] num_to_char Values "The character with a code point";
            Function ["offset"] offset Values "Where a target starts in a text or list, or 0";
            Function ["range"] range Values "The positions that a target covers, or 0 to 0";
            Function ["split"] split Values "Delimited text as a list or property list";
            Function ["standardFormat"] standard_format Values "Text that `value` reads back";
            Function ["textDifference"] text_difference Values "The edit distance of two texts";
            Function ["trim"] trim Values "The text without white space at either end";
            Function ["trimAll"] trim_all Values "The text without any white space";
            Function ["trimEnd"] trim_end Values "The text without white space at its end";
            Function ["trimStart"] trim_start Values "The text without white space at its start";
            Function ["uppercase", "toUpper"] uppercase Values "The text in upper case";
            // Numbers
            Function ["abs"] abs Values "The magnitude of a number";
            Function ["annuity"] annuity Values "The present value of payments of one unit";
            Function ["atan"] atan Values "The arctangent, in radians";
            Function ["average"] average Values "The mean of some numbers";
            Function ["compound"] compound Values "What one unit grows to at compound interest";
            Function ["cos"] cos Values "The cosine of an angle in radians";
            Function ["exp"] exp Values "e raised to a power";
            Function ["exp1"] exp1 Values "One less than e raised to a power";
            Function ["exp2"] exp2 Values "2 raised to a power";
            Function ["frac"] frac Values "The fractional part of a number";
            Function ["ln"] ln Values "The natural logarithm";
            Function ["ln1"] ln1 Values "The natural logarithm of one more than a number";
            Function ["log2"] log2 Values "The logarithm to base 2";
            Function ["maximum", "max"] maximum Values "The largest of some numbers";
            Function ["median"] median Values "The middle one of some numbers";
            Function ["minimum", "min"] minimum Values "The smallest of some numbers";
            Function ["random"] random Values "A whole number from 1 to a limit, or between two";
            Function ["round"] round Values "A number rounded to some decimal places";
            Function ["roundToNearest"] round_to_nearest Values "A number rounded to a multiple";
            Function ["sin"] sin Values "The sine of an angle in radians";
            Function ["sqrt", "squareRoot"] sqrt Values "The square root";
            Function ["sum"] sum Values "The total of some numbers";
            Function ["tan"] tan Values "The tangent of an angle in radians";
            Function ["trunc"] trunc Values "The whole part of a number";
            // Numbers in words
            Function ["byteSize"] byte_size Values "A number of bytes in larger units";
            Function ["byteSizeWords"] byte_size_words Values "A number of bytes, spelt out";
            Function ["numberWords"] number_words Values "A number, spelt out";
            Function ["ordinalWords"] ordinal_words Values "An ordinal number, spelt out";
            Function ["timeInterval"] time_interval Values "A number of seconds in larger units";
            Function ["timeIntervalWords"] time_interval_words Values "A time interval, spelt out";
            // Lists, property lists and iterators
            Function ["keys"] keys Values "The keys of a property list, in order";
            Function ["nextAssignedValue"] next_assigned_value Container "A list's next stored item";
            Function ["nextValue"] next_value Container "An iterator's next value, or `end`";
            Function ["values"] values Values "The values of a property list, in key order";
            // Conversions
            Function ["asData"] as_data Values "The value as binary data";
            Function ["asList"] as_list Variables "The value as a list; text is evaluated";
            Function ["asNumber"] as_number Values "The value as a number";
            Function ["asObject"] as_object Variables "The value as a property list";
            Function ["text", "asText"] as_text Values "The value as text";
            // Text as code
            Function ["merge"] merge Variables "The text with each `[[expression]]` evaluated";
            Function ["value"] value Variables "The value of text, read as an expression";
            // The running handler
            Function ["callStack"] call_stack Values "The calls in progress, outermost first";
            Function ["exceptionLocation"] exception_location Values "Where the exception arose";
            Function ["exceptionName"] exception_name Values "The name of the caught exception";
            Function ["exceptionReason"] exception_reason Values "The reason for the exception";
            Function ["globalNames"] global_names Values "The globals that hold a value";
            Function ["messageType"] message_type Values "`Command` or `Function`";
            Function ["param"] param Values "One argument by position; 0 is the handler's name";
            Function ["paramCount"] param_count Values "The number of arguments";
            Function ["parameterList"] parameter_list Values "The arguments as a list";
            Function ["params"] params Values "The handler's name and arguments as text";
            Function ["repeatIndex", "counter"] repeat_index Values "The innermost loop's pass";
            Function ["result"] result Values "What the previous statement gave";
            Function ["tryDepth"] try_depth Values "The number of `try` blocks in progress";
            Function ["universalNames"] universal_names Values "The universals that hold a value";
            // Objects
            Function ["containsItem"] contains_item Values "`contains` for an object without a handler for it";
            Function ["handlerNames"] handler_names Values "The names of an object's handlers";
            Function ["isObjectType"] is_object_type Values "Whether an `objectType` includes a type";
            Function ["makeNewObject"] make_new_object Values "A new object that a prototype helps";
            Function ["run"] run_function Container "What an object's initial handler returns";
            Command ["run"] run_command Container "Runs an object's initial handler";
            Function ["target"] target Values "The object that the message was sent to";
            // Operators and commands that have a grammar of their own
            Operation ["add percent"] add_percent Values "`x + p%`";
            Operation ["adding properties"] adding_properties Values "`x adding y`";
            Operation ["append lists"] append_lists Values "`x &&& y`";
            Operation ["chunk number"] chunk_number Options "`the word number of x within y`";
            Operation ["clock"] clock Values "The time that `repeat for` measures";
            Operation ["count occurrences"] count_occurrences Options "`the number of occurrences`";
            Operation ["entries"] entries Values "`repeat with each [key, value]`";
            Operation ["every match"] every_match Options "`every match of x in y`";
            Operation ["every occurrence"] every_occurrence Options "`every occurrence of x in y`";
            Operation ["every offset"] every_offset Options "`every offset of x in y`";
            Operation ["every range"] every_range Options "`every range of x in y`";
            Operation ["helped by"] helped_by Values "`x helped by y`";
            Operation ["is a"] is_a Values "`x is a number`, and the other kinds";
            Operation ["is among"] is_among Options "`x is among the words of y`";
            Operation ["is between"] is_between Options "`x is between y and z`";
            Operation ["is multiple of"] is_multiple_of Values "`x is divisible by y`";
            Operation ["is within"] is_within Values "`x is within y`";
            Operation ["join items"] join_items Options "`join` and `joined by`";
            Operation ["new object"] new_object Options "`a new x with y`";
            Operation ["object"] object Values "`object x`";
            Operation ["offset of"] offset_of Options "`the offset of x in y`";
            Operation ["pattern"] pattern Values "`<3 digits>`";
            Operation ["poll"] poll Values "The pause between two tests of `wait until`";
            Operation ["range of"] range_of Options "`the range of x in y`";
            Operation ["removing properties"] removing_properties Values "`x removing y`";
            Operation ["renaming properties"] renaming_properties Values "`x renaming y`";
            Operation ["repeat text"] repeat_text Values "`x repeated 3 times`";
            Operation ["replace text"] replace_text Options "`replace`, and `delete x in y`";
            Operation ["replacing properties"] replacing_properties Values "`x replacing y`";
            Operation ["reset random"] reset_random Options "`reset random`";
            Operation ["retaining properties"] retaining_properties Values "`x retaining y`";
            Operation ["reverse chunks"] reverse_chunks Options "`reverse` and `reversed`";
            Operation ["show data"] show_data Values "`put x as data`";
            Operation ["shuffle chunks"] shuffle_chunks Options "`shuffle` and `shuffled`";
            Operation ["sort chunks"] sort_chunks Options "`sort` and `sorted`";
            Operation ["split text"] split_text Options "`split` and `split by`";
            Operation ["start using"] start_using Values "`start using x`, `insert x into back`";
            Operation ["stop using"] stop_using Values "`stop using x`, `remove x from front`";
            Operation ["subtract percent"] subtract_percent Values "`x - p%`";
            Operation ["throw"] throw Values "`throw`";
            Operation ["wait"] wait Values "`wait`";
            Operation ["with format"] with_format Values "`x with format \"0.00\"`, of a number or a date";
        }
    };
}
