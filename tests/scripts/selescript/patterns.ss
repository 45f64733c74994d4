label = 'Boots, size 42 (wide)';
print label ~ '\d+', t: ' / ', label ~ 'narrow';
print label ~ '(?<word>\p{Alpha}+), size (\d+)', '$2 ${word}' ~ '\s*\(.*', '';
print (label ~ '^\w+'), '!';
print label ~ null, t: ' / ', null ~ '(';
print label ~ '(';
