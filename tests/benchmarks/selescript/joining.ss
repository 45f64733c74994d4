go c: 100 {
    line = '';
    go c: 30000 {
        cell = 'row ' + $count + ';';
        line = line + cell;
    }
}
print line;
