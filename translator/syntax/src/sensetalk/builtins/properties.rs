//! The local and global properties.

macro_rules! properties {
    ($($(#[$about:meta])* $variant:ident $name:literal,)*) => {
        /// A property that belongs to no object, written `the NAME`.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
        pub enum Property {
            $($(#[$about])* $variant,)*
        }

        impl Property {
            pub const ALL: &[Self] = &[$(Self::$variant),*];

            pub fn name(self) -> &'static str {
                match self {
                    $(Self::$variant => $name,)*
                }
            }
        }
    };
}

properties! {
    // Each handler has its own.
    CaseSensitive "caseSensitive",
    CenturyCutoff "centuryCutoff",
    EvaluationContext "evaluationContext",
    ItemDelimiter "itemDelimiter",
    LineDelimiter "lineDelimiter",
    ListInsertionMode "listInsertionMode",
    NumberFormat "numberFormat",
    WordDelimiter "wordDelimiter",
    WordQuotes "wordQuotes",
    // What those start as.
    DefaultCenturyCutoff "defaultCenturyCutoff",
    DefaultItemDelimiter "defaultItemDelimiter",
    DefaultLineDelimiter "defaultLineDelimiter",
    DefaultListInsertionMode "defaultListInsertionMode",
    DefaultNumberFormat "defaultNumberFormat",
    DefaultWordDelimiter "defaultWordDelimiter",
    DefaultWordQuotes "defaultWordQuotes",
    // One for the whole run.
    BackScripts "backScripts",
    CharacterFiller "characterFiller",
    DefaultQuoteFormat "defaultQuoteFormat",
    DuplicatePropertyKeyMode "duplicatePropertyKeyMode",
    EndValue "endValue",
    Exception "exception",
    FrontScripts "frontScripts",
    LineFiller "lineFiller",
    ListFormat "listFormat",
    ObjectContainsItemDefinition "objectContainsItemDefinition",
    PropertyListFormat "propertyListFormat",
    ResultHistory "resultHistory",
    ResultHistoryLimit "resultHistoryLimit",
    StrictProperties "strictProperties",
    StrictVariables "strictVariables",
    ThrowExceptionResults "throwExceptionResults",
    WatchForScriptChanges "watchForScriptChanges",
    WordFiller "wordFiller",
    // Older names for the parts of the two formats.
    EmptyPlistAsText "emptyPlistAsText",
    ListPrefix "listPrefix",
    ListSeparator "listSeparator",
    ListSuffix "listSuffix",
    PlistEntrySeparator "plistEntrySeparator",
    PlistKeySeparator "plistKeySeparator",
    PlistPrefix "plistPrefix",
    PlistSuffix "plistSuffix",
    // The library's, also one for the whole run.
    AssertionBehavior "assertionBehavior",
    BreakpointsEnabled "breakpointsEnabled",
    ClockFormat "clockFormat",
    ColorFormat "colorFormat",
    DefaultStringEncoding "defaultStringEncoding",
    Directory "directory",
    Folder "folder",
    FolderNamesEndWithSlash "folderNamesEndWithSlash",
    NamedColors "namedColors",
    ReadTimeout "readTimeout",
    ShellCommand "shellCommand",
    StrictFiles "strictFiles",
    TimeFormat "timeFormat",
    TimeInputFormat "timeInputFormat",
    TreeFormat "treeFormat",
    TreeInputFormat "treeInputFormat",
    Umask "umask",
    UrlCacheEnabled "URLCacheEnabled",
    UrlErrorLevel "URLErrorLevel",
    UrlTimeout "URLTimeout",
    // Eggplant's run options. They stay last, with the searchRectangle first.
    SearchRectangle "searchRectangle",
    AdaptiveImageTolerance "adaptiveImageTolerance",
    CollectionFilter "collectionFilter",
    CurrentTextPlatform "currentTextPlatform",
    DefaultTextPlatform "defaultTextPlatform",
    DefaultTextStyle "defaultTextStyle",
    ForceScreenRefresh "forceScreenRefresh",
    ImageDoctor "imageDoctor",
    ImageSearchCount "imageSearchCount",
    ImageSearchDelay "imageSearchDelay",
    ImageSearchTime "imageSearchTime",
    KeyDownDelay "keyDownDelay",
    MouseClickDelay "mouseClickDelay",
    MouseDoubleClickDelay "mouseDoubleClickDelay",
    MouseDragSpeed "mouseDragSpeed",
    MouseMoveDelay "mouseMoveDelay",
    MouseMoveMode "mouseMoveMode",
    MouseMoveSpeed "mouseMoveSpeed",
    NextKeyDelay "nextKeyDelay",
    PreciseImageTolerance "preciseImageTolerance",
    ReadTextSettings "readTextSettings",
    RemoteWorkInterval "remoteWorkInterval",
    RepositionPoint "repositionPoint",
    ScriptAnimation "scriptAnimation",
    ScriptLogging "scriptLogging",
    ScriptTracing "scriptTracing",
    SendShiftForCaps "sendShiftForCaps",
    ShouldRepositionMouse "shouldRepositionMouse",
    StandardImageTolerance "standardImageTolerance",
    SwipeSpeed "swipeSpeed",
    TextStyle "textStyle",
}

impl Property {
    pub fn named(name: &str) -> Option<Self> {
        let name = name.replace(' ', "");
        Self::ALL.iter().copied().find(|property| property.name().eq_ignore_ascii_case(&name))
    }
}
