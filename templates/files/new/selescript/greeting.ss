// Each script is a test. Outside a loop, a value that is null fails it.
greeting = 'Hello, ' + 'Ada';
print greeting;
(greeting ~ '\w+$') == 'Ada';
