total = 0;
go c: 3000 {
    row = $count;
    go c: 3000 {
        sum = row ++ $count;
        sum == (sum / 3) * 3 | $continue;
        total = total ++ $count;
    }
}
print total;
