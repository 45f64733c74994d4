// Text is the only type, and null is the only false value.
total = 20 / 2 * 5 ++ -'3';
print 'total: ', total, ', as text: ', total + 1;
print 9223372036854775807 ++ 1, ' ', -9 / 2, ' ', '+5' * '010';
print unset + unset, ' [', unset + '', ']';

total = total + ' and' + unset + ' more';
print total;
print 1 == '1', ' ', 1 == '01', ' ', unset == null, ' ', 1 != 2, ' ', !0;
print unset | 'fallback', ' ', 0 & 'both', ' ', unset & 1 / 0;
print u: 'größe 1/2', t: ' & plain';

/* Rust's words are names here. */
fn = 1; myName = 2; my_name = 3; cx = 4; value = null | 5;
print fn, myName, my_name, cx, value;
print total * 2;
