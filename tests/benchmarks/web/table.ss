$url = $read;
go x: '//tr' {
    print (@ './td[1]') + ',' + (@ './td[2]');
}
