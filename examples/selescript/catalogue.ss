// A scraper. Each row of each page becomes a line of ssdb.sscol.jsonl, or a document with --mongo.
pages = $source ~ '[^/]+$', 'pages/';
$url = pages + 'catalogue-1.html';

rows = 0;
go count: 20 {
    go '//tbody/tr' {
        db model: @ 'td[1]', price: (@ 'td[2]') ~ '\d+', page: $title;
        rows = rows ++ 1;
    }
    // The last page has no such link, which ends the loop.
    @ "//a[@rel='next']";
    click w: "//a[@rel='next']";
}

rows == 5;
print rows, ' bicycles';
