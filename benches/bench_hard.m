function bench_hard
%BENCH_HARD  Large chains that are stiff or metastable, beside pcg or bicgstab.
%   The environment variable BENCHMARK_SET may name a folder that has tandem511.mat.
rates = {'Kind', 'rates'};
fprintf('%-11s %7s %8s %9s %7s %9s %9s %12s\n', 'chain', 'states', 'mfpt (s)', 'products', ...
        'digits', 'peer', 'its time', 'its error');
for name = {'parts', 'magnet', 'overflow', 'wells', 'rough', 'deep_wells', 'lattice'}
    rng(1);
    [Q, targets, lumped, lump] = hard_chain(name{1});
    [seconds, products, t] = timed(@() mfpt_to(Q, targets, rates{:}), Q, targets);
    if isempty(lumped)    % symmetric rates fix the return time of the target
        digits = correct_digits(1 + Q(1, :) * t, size(Q, 1));
    else
        exact = mfpt_to(lumped, unique(lump(targets)), rates{:}, 'Precision', 'extra');
        digits = correct_digits(t, exact(lump));
    end
    fprintf('%-11s %7d %8.2f %9.0f %7.1f', name{1}, size(Q, 1), seconds, products, digits);
    print_peer(Q, targets, ones(size(t)), t);
end

saved = [tempname '.mat'];
remove = onCleanup(@() delete(saved));
for count = [7e4, 7e5]
    run_python('cells.py', sprintf('%d', count), saved);
    cells = load(saved);
    [W, fates] = deal(cells.W, cells.fates);
    ask = @() mfpt_hitprob(W, num2cell(fates, 2), 'Kind', 'weights');
    [seconds, products, H] = timed(ask, W, fates(:));
    fprintf('%-11s %7d %8.2f %9.0f %7.1f', 'cells', count, seconds, products, ...
            correct_digits(sum(H, 2), ones(count, 1)));
    print_peer(W, fates(:), full(sum(W(:, fates(1, :)), 2)), H(:, 1));
end
bytes = peak_bytes(sprintf('load(''%s'');', saved), ...
                   'H = mfpt_hitprob(W, num2cell(fates, 2), ''Kind'', ''weights'');');
fprintf('The larger takes %.0f bytes an edge\n', bytes / nnz(W));

if ~isempty(getenv('BENCHMARK_SET'))
    model = load(fullfile(getenv('BENCHMARK_SET'), 'tandem511.mat'));
    Q = model.Q - diag(diag(model.Q));
    twin = spones(Q);
    t = race(3, @() mfpt_stationary(Q, rates{:}), @() mfpt_stationary(twin, rates{:}));
    fprintf('tandem511 / the same with equal rates: %.2f (%.2f s)\n', t(1) / t(2), t(1));
end
end

function print_peer(Q, targets, b, ours)
% With the diagonal as the preconditioner, to 1e-10 or for as many steps as suit the size.
free = setdiff(1:size(Q, 1), targets);
exits = spdiags(full(sum(Q(free, :), 2)), 0, numel(free), numel(free));
A = exits - Q(free, free);
solver = 'bicgstab';
if issymmetric(A)
    solver = 'pcg';
end
start = tic;
[x, ~] = feval(solver, A, b(free), 1e-10, min(2000, round(2e9 / nnz(A))), exits);
fprintf(' %9s %9.2f %12.0e\n', solver, toc(start), max(abs(x ./ ours(free) - 1)));
end
