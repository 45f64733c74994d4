total = 0;
go c: 500000 {
    label = 'Tandem, now ' + $count + ' EUR';
    total = total ++ (label ~ '\d+');
    short = label ~ '(\d+) EUR', '€$1';
}
print total, ' ', short;
