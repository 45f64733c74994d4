print nfile: 'lists/fruit.txt', '# in stock';
print f: $output, 'apple';
print f: $output;
print f: $output, ' pear';
$input = $output;
go {
    fruit = $read;
    print $uid, ':', fruit;
}
$read = null;
print $read, $read, $read;
print 'never';
