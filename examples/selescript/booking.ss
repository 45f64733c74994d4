// A form test. Outside a loop, a value that is null fails the run.
pages = $source ~ '[^/]+$', 'pages/';
$url = pages + 'booking.html';

// The form refuses a booking without a name.
click '//button';
$title == 'Book a bicycle';

type x: "//input[@name='rider']", "Zoë O'Neill";
type x: "//input[@name='days']", 3;
click "//option[. = 'Tandem']";
click w: '//button';

$title == 'Booked';
summary = @ "//*[@id='summary']";
summary == "Tandem for Zoë O'Neill, 3 days";
print summary;
