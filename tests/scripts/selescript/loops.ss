go count: 3 {
    $count != 2 | continue;
    go {
        $count != 3;
        print $depth, '.', $count;
    }
    print 'outer ', $count;
}

go min: 1, sec: -60 { print 'no time'; }
go ms: 20 {
    go ms: 40 { }
    print 'too late';
}

go c: 5, hours: 1 {
    !($count == 1 & $continue) | $count == 1;
    print $count, ' ', $count == 3 & $continue + $break;
}
go {
    go { $count == 1 | $quit; }
    $break;
    print 'never';
}
print 'never';
