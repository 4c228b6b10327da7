function test_read
%TEST_READ  Files reach the host as full or sparse matrices, with their names.
accented = native2unicode(uint8([195 169 116 195 169]), 'UTF-8');
write('chain.csv', [';b;' accented '\n' accented ';0,25;0,75\nb;1;\n']);
[P, names] = mfpt_read('chain.csv');
assert(isequal(P, [.75 .25; 0 1]) && isequal(names, {accented, 'b'}));
write('chain.mtx', '%%%%MatrixMarket matrix coordinate real general\n3 3 1\n3 2 0.5\n');
[P, names] = mfpt_read('chain.mtx');
assert(issparse(P) && isequal(P, sparse(3, 2, 0.5, 3, 3)) && iscell(names) && isempty(names));
write('pair.txt', '1 2 1,500\n2 1 3\n');
assert_error(@() mfpt_read('pair.txt'), 'read:format', 'pair.txt: line 1, column 1');
assert(isequal(mfpt_read('pair.txt', 'format', 'Edges', 'Decimal', '.'), sparse([0 1500; 3 0])));
assert(isequal(mfpt_read('pair.txt', 'Names', 'column', 'Decimal', ','), [2 1.5; 1 3]));
assert_error(@() mfpt_read('pair.txt', 'Sheet', 'a'), 'input:argument', 'not a workbook');
assert_error(@() mfpt_read('pair.txt', 'Variable', 'a'), 'input:option', 'Variable');
assert_error(@() mfpt_read('none.csv'), 'read:file', 'none.csv');
assert_error(@() mfpt_read(7), 'input:type', 'file');

saved = struct('counts', int32([1 2; 3 4]), 'm', 2, 'labels', {{'x'; 'y'}});
save('one.mat', '-struct', 'saved', '-v7');
[P, names] = mfpt_read('one.mat');
assert(isa(P, 'double') && isequal(P, [1 2; 3 4]) && isequal(names, {'x', 'y'}));
saved.other = speye(3);
save('two.mat', '-struct', 'saved', '-v7');
assert_error(@() mfpt_read('two.mat'), 'read:format', '''Variable''');
assert(isequal(mfpt_read('two.mat', 'Variable', 'other'), speye(3)));
assert_error(@() mfpt_read('two.mat', 'Variable', 'labels'), 'read:format', ...
             'no real square matrix');
write('broken.mat', 'MATLAB but not really');
assert_error(@() mfpt_read('broken.mat'), 'read:format', 'cannot be loaded');
assert_error(@() mfpt_read('none.mat'), 'read:file', 'none.mat');
end

function write(name, format)
file = fopen(name, 'w');
fwrite(file, unicode2native(sprintf(format), 'UTF-8'));
fclose(file);
end
