// The checks come first, so this fails before it needs a browser.
$browser == 'lynx';
$url = 'http://127.0.0.1/';
type x: "//input[@name='q']", 'blue ', u: 'a b';
submit w: '//form';
go class: 'result', sec: 10 {
    link = @ href: './/a';
    link ~ '^https:' | $continue;
    click './/button';
    shot f: 'shots/' + $count + '.png', html: 'image';
    print $title, @, image;
}
shot '//header', mem: 'li' + 'nk';
