function bench_horizons
%BENCH_HORIZONS  The chain in time, beside plain stepping and Storm.
%   The environment variable BENCHMARK_SET may name a folder of model checkers' chains.
rates = {'Kind', 'rates'};
fprintf('%-10s %-12s %8s %9s %7s %7s\n', 'chain', 'question', 'seconds', 'products', ...
        'steps', 'digits');
for name = {'parts', 'overflow'}
    [Q, targets, lumped, lump] = hard_chain(name{1});
    ends = unique(lump(targets));
    exact = [rates, {'Precision', 'extra'}];
    times = max(mfpt_to(lumped, ends, exact{:})) * 10.^(-30:3:0);
    first = {'From', 1};
    sizes = accumarray(lump, 1)';
    asks = {'cdf', @(Q, to, how) mfpt_cdf(Q, to, times, how{:}), @(F) F(lump, :)
            'median', @(Q, to, how) mfpt_quantile(Q, to, 0.5, how{:}, first{:}), @(t) t
            'horizon', @(Q, to, how) mfpt_to(Q, to, 'Horizon', times(end), how{:}), @(t) t(lump)
            'transient', @(Q, to, how) mfpt_transient(stopped(Q, to), times, how{:}, first{:}), ...
            @(p) p(:, lump) ./ sizes(lump)};
    for k = 1:size(asks, 1)
        [ask, spread] = asks{k, 2:3};
        [seconds, products, found] = timed(@() ask(Q, targets, rates), Q, targets);
        report = mfpt_report();
        digits = correct_digits(found, spread(ask(lumped, ends, exact)));
        fprintf('%-10s %-12s %8.2f %9.0f %7d %7.1f\n', name{1}, asks{k, 1}, seconds, products, ...
                report.iterations, digits);
    end
end
if isempty(getenv('BENCHMARK_SET'))
    return
end

fprintf('\n%-10s %8s %10s %7s %8s %9s %13s\n', 'chain', 'seconds', '/ stepping', 'steps', ...
        'Storm', '/ Storm', 'from Storm''s');
for name = {'cluster64', 'tandem127', 'polling14', 'mapk3'}
    file = fullfile(getenv('BENCHMARK_SET'), [name{1} '.mat']);
    model = load(file);
    [Q, targets, how] = deal(model.Q, double(model.target), [rates, {'From', model.start}]);
    if isempty(targets)
        ask = @() mfpt_to(Q, [], 'Rewards', model.rewards, 'Horizon', model.time, how{:});
    else
        ask = @() mfpt_cdf(Q, targets, model.time, how{:});
    end
    [seconds, products, found] = timed(ask, Q, targets);
    report = mfpt_report();
    exits = sum(Q - diag(diag(Q)), 2);
    exits(targets) = 0;
    printed = strsplit(strtrim(run_python('storm_peer.py', file)), newline);    % after any warnings
    storm = sscanf(printed{end}, '%f');
    fprintf('%-10s %8.3f %10.3f %7d %8.3f %9.2f %13.0e\n', name{1}, seconds, ...
            products / (full(max(exits)) * model.time), report.iterations, storm(1), ...
            seconds / storm(1), abs(found / storm(2) - 1));
end
end

function Q = stopped(Q, targets)
Q = spdiags(double(~ismember((1:size(Q, 1))', targets)), 0, size(Q, 1), size(Q, 1)) * Q;
end
