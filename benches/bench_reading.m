function bench_reading
%BENCH_READING  Reading a CSV file of 17-digit entries, beside dlmread.
file = [tempname '.csv'];
remove = onCleanup(@() delete(file));
fprintf('%6s %14s %16s %10s\n', 'n', 'ns per entry', 'bytes per entry', '/ dlmread');
for n = [300 1000 2000]
    out = fopen(file, 'w');
    fprintf(out, [repmat('%.17g,', 1, n - 1) '%.17g\n'], random_chain(n));
    fclose(out);
    t = race(3, @() mfpt_read(file), @() dlmread(file));
    bytes = peak_bytes('', sprintf('P = mfpt_read(''%s'');', file));
    fprintf('%6d %14.0f %16.0f %10.2f\n', n, 1e9 * t(1) / n^2, bytes / n^2, t(1) / t(2));
end
end
