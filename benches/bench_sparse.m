function bench_sparse
%BENCH_SPARSE  The time to a set on large sparse chains, beside backslash.
problems = {'grid', 1e5; 'grid', 2.5e5; 'grid', 1e6; 'path', 1e5; 'path', 1e6
            '3-D grid', 1e5; 'power-law', 3e4};
state = warning('off', 'all');    % backslash finds these systems nearly singular
restore = onCleanup(@() warning(state));
fprintf('%-10s %8s %9s %12s %10s %12s %22s\n', 'chain', 'states', 'mfpt (s)', '/ backslash', ...
        'mfpt (MB)', '/ backslash', 'backslash''s worst error');
for k = 1:size(problems, 1)
    setup = sprintf('rng(1); [P, targets, A] = sparse_problem(''%s'', %d);', problems{k, :});
    rng(1);
    [P, targets, A] = sparse_problem(problems{k, :});
    t = race(3, @() mfpt_to(P, targets), @() A \ ones(size(A, 1), 1));
    ours = peak_bytes(setup, 't = mfpt_to(P, targets);');
    theirs = peak_bytes(setup, 't = A \ ones(size(A, 1), 1);');
    miss = max(abs((A \ ones(size(A, 1), 1)) ./ nonzeros(mfpt_to(P, targets)) - 1));
    fprintf('%-10s %8d %9.2f %12.2f %10.0f %12.2f %22.0e\n', problems{k, 1}, size(P, 1), ...
            t(1), t(1) / t(2), ours / 1e6, ours / theirs, miss);
end
end
