//! The built-ins that Eggplant adds to SenseTalk: results, suites and the screen.

/// Adds Eggplant's rows to those of `sensetalk_builtins!`.
#[doc(hidden)]
#[macro_export]
macro_rules! sensetalk_eggplant {
    ($expand:ident $($earlier:tt)*) => {
        $expand! {
            $($earlier)*
            // Results
            Command ["Log"] log_command Values "Writes each argument to the log";
            Command ["LogSuccess"] log_success Values "Logs a success";
            Command ["LogWarning"] log_warning Values "Logs a warning";
            Command ["LogError"] log_error Values "Logs an error. The script goes on, and its run fails";
            Command ["BeginTestCase", "StartTestCase"] begin_test_case Values "Starts a named part of the run";
            Command ["EndTestCase"] end_test_case Values "Ends that part, and logs its counts and duration";
            Command ["RunWithNewResults"] run_with_new_results Values "Runs a script, whose failure is only reported in `the result`";
            Function ["ScriptResults"] script_results Values "The results of `RunWithNewResults` so far in this run";
            Command ["PauseScript"] pause_script Values "Logs a warning, since there is no debugger to stop in";
            Function ["RunningFromCommandLine"] running_from_command_line Values "True: there is no other way to run";
            // Suites and run options
            Function ["ResourcePath"] resource_path Values "The path of a file in the suite's `Resources`";
            Function ["SuiteInfo"] suite_info Values "The suite's name, folders and helper suites";
            Command ["SetOption"] set_option Values "Sets one run option by its name";
            Command ["SetOptions"] set_options Values "Sets run options from a property list";
            Function ["GetOption"] get_option Values "One run option";
            Function ["GetOptions"] get_options Values "All run options, or those named";
            // Connections
            Command ["Connect"] connect Values "Chooses the desktop or screenshot to act on" in "gui";
            Command ["Disconnect"] disconnect Values "Ends the connection" in "gui";
            Function ["ConnectionInfo"] connection_info Values "The connection's `name`, `status` and `screenSize`" in "gui";
            Function ["AllConnectionInfo"] all_connection_info Values "The same, as a list" in "gui";
            // The mouse
            Command ["Click", "Tap"] click Values "Clicks at a place, or where the pointer is" in "gui";
            Command ["DoubleClick", "DoubleTap"] double_click Values "Clicks twice" in "gui";
            Command ["RightClick"] right_click Values "Clicks the right button" in "gui";
            Command ["MoveTo"] move_to Values "Moves the pointer to a place" in "gui";
            Command ["MoveToEach"] move_to_each Values "Moves the pointer to each place in turn" in "gui";
            Command ["Drag"] drag Values "Presses the left button at a place" in "gui";
            Command ["Drop"] drop_command Values "Releases it at a place" in "gui";
            Command ["DragAndDrop"] drag_and_drop Values "Drags from the first place, through the others, to the last" in "gui";
            Command ["MouseButtonDown"] mouse_button_down Values "Presses button 1 (left), 2 (middle) or 3 (right)" in "gui";
            Command ["MouseButtonUp"] mouse_button_up Values "Releases that button" in "gui";
            Command ["ScrollWheelDown"] scroll_wheel_down Values "Turns the wheel down by some notches" in "gui";
            Command ["ScrollWheelUp"] scroll_wheel_up Values "Turns the wheel up by some notches" in "gui";
            Function ["MouseLocation"] mouse_location Values "Where the pointer is" in "gui";
            // The keyboard and the clipboard
            Command ["TypeText", "TypeHiddenText"] type_text Values "Types text and keys. A modifier stays down to the end" in "gui";
            Command ["KeyDown"] key_down Values "Holds keys down" in "gui";
            Command ["KeyUp"] key_up Values "Releases keys, or `AllKeys`" in "gui";
            Function ["RemoteClipboard"] remote_clipboard Values "The clipboard's text; with a time, waits that long for new text" in "gui";
            Command ["SetRemoteClipboard"] set_remote_clipboard Values "Puts text on the clipboard" in "gui";
            // Searching and reading the screen
            Function ["ImageFound", "AnyImageFound"] image_found Values "Whether an image or text shows, within an optional time" in "gui";
            Function ["ImageLocation", "AnyImageLocation"] image_location Values "Its hot spot; throws if it is absent" in "gui";
            Function ["ImageRectangle"] image_rectangle Values "Its rectangle; throws if it is absent" in "gui";
            Function ["EveryImageLocation"] every_image_location Values "The hot spot of each occurrence" in "gui";
            Function ["EveryImageRectangle"] every_image_rectangle Values "The rectangle of each occurrence" in "gui";
            Function ["FoundImageInfo"] found_image_info Values "What the last successful search found" in "gui";
            Function ["FoundImageLocation"] found_image_location Values "Its hot spot" in "gui";
            Function ["FoundImageRectangle"] found_image_rectangle Values "Its rectangle" in "gui";
            Function ["FoundImageName"] found_image_name Values "Its name" in "gui";
            Function ["FoundImageNumber"] found_image_number Values "Which of the places sought it was" in "gui";
            Function ["ImageInfo"] image_info Values "An image file's name, size, hot spot and description" in "gui";
            Function ["ImageSize"] image_size Values "An image's width and height" in "gui";
            Function ["ImageHotSpot"] image_hot_spot Values "An image's hot spot, from its top left" in "gui";
            Command ["WaitFor", "WaitForAny"] wait_for Values "Waits some seconds for one of the places, and else throws" in "gui";
            Command ["WaitForAll"] wait_for_all Values "Waits some seconds for all the places at once" in "gui";
            Function ["ReadText"] read_text Values "The text in a rectangle, or the line at a point" in "gui";
            Function ["ColorAtLocation"] color_at_location Values "The colour at a place, as `R,G,B`" in "gui";
            Function ["RemoteScreenSize"] remote_screen_size Values "The screen's width and height" in "gui";
            Function ["RemoteScreenRectangle"] remote_screen_rectangle Values "The screen as a rectangle" in "gui";
            Command ["RefreshScreen"] refresh_screen Values "Waits until the screen shows what the input has done" in "gui";
            Command ["CaptureScreen"] capture_screen Values "Saves the screen, or a `rectangle` of it, as a PNG file" in "gui";
        }
    };
}

/// The built-ins whose arguments may name images.
#[rustfmt::skip]
pub const TAKE_PLACES: &[&str] = &[
    "click", "double_click", "right_click", "move_to", "move_to_each", "drag", "drop_command",
    "drag_and_drop", "image_found", "image_location", "image_rectangle", "every_image_location",
    "every_image_rectangle", "image_info", "image_size", "image_hot_spot", "wait_for", "wait_for_all",
    "read_text", "color_at_location",
];

/// Whether Eggplant has a command or function of this name that reenact lacks.
pub fn is_unsupported(name: &str) -> bool {
    #[rustfmt::skip]
    const NAMES: &[&str] = &[
        // Phones and tablets
        "SwipeUp", "SwipeDown", "SwipeLeft", "SwipeRight", "PinchIn", "PinchOut", "Press", "Release",
        "PressHomeButton", "PressBackButton", "LaunchApp", "KillApp", "InstallApplication",
        "UninstallApplication", "ExecuteRemoteCommand", "SetDeviceOrientation", "GetDeviceOrientation",
        "RotateLeft", "RotateRight", "Reboot", "ExitApp",
        // Other services of Eggplant's
        "StartMovie", "StopMovie", "SendMail", "RunFeature", "API", "WebConnect", "WebDisconnect",
        "FindElement", "FindElements", "SendKeys", "CompareScreen", "ReadTable", "ReadCharacters",
        "TypeEncodedText", "OpenSuite", "CloseSuite", "SwitchToScreen",
    ];
    super::is_among(name, NAMES)
}
