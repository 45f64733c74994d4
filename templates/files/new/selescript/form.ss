// Opens the page beside this script. Put your own site's address here.
$url = $source ~ '[^/]+$', 'pages/form.html';
$title == 'Welcome';

type x: "//input[@name='name']", 'Ada';
click '//button';
(@ '//output') == 'Hello, Ada';
