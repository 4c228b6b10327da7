function [Q, targets, lumped, lump] = hard_chain(name)
%HARD_CHAIN  A large chain of rates that fills in, and is stiff or metastable.
%   Where it has a symmetry, state i is state lump(i) of the small chain LUMPED, which has the same
%   times to the targets.
[targets, lumped, lump] = deal(1, [], []);
down = (0:18)';
switch name
    case 'parts'       % 18 parts that fail and are repaired, until half of them are down
        [Q, lump] = switches(2^-13 + 0 * down, 1 + 0 * down);
    case 'magnet'      % the same, but each part follows the majority
        [Q, lump] = switches(min(1, exp(0.6 * (2 * down - 17))), ...
                             min(1, exp(-0.6 * (2 * down - 19))));
    case 'overflow'    % five queues side by side, until all are full
        [Q, lump] = side_by_side(ones(1, 11) / 4, ones(1, 11), 5);
    case 'lattice'     % a double well in each of six dimensions
        [Q, lump] = side_by_side(2.^[-12 -12 -12 -12 0 0 0 0], 2.^[0 0 0 0 -12 -12 -12 -11], 6);
    case 'wells'       % ten random graphs, weakly joined
        Q = joined_graphs(2e5, 2^-13);
    case 'deep_wells'
        Q = joined_graphs(2e5, 2^-70);
    case 'rough'       % one random graph, whose weights span many decades
        Q = undirected(spfun(@(w) exp(4 * randn(size(w))), random_graph(1e5)));
end
if ~isempty(lump)
    n = numel(lump);
    [~, first] = unique(lump);
    lumped = Q(first, :) * sparse(1:n, lump, 1);
    targets = n;
    if any(strcmp(name, {'parts', 'magnet'}))
        targets = find(lump > 9);
    end
end
end

function [Q, lump] = switches(failure, repair)
% With k parts down, each other one fails at failure(k + 1), and each of those is repaired at
% repair(k + 1).
count = numel(failure) - 1;
[state, bit] = ndgrid(0:2^count - 1, 2.^(0:count - 1));
is_down = bitand(state, bit) > 0;
lump = sum(is_down, 2) + 1;
Q = sparse(state + 1, bitxor(state, bit) + 1, is_down .* repair(lump) + ~is_down .* failure(lump));
end

function [Q, lump] = side_by_side(up, down, count)
% Independent lines that are alike, so that only the number at each place matters.
m = numel(up) + 1;
one = sparse(1:m - 1, 2:m, up, m, m) + sparse(2:m, 1:m - 1, down, m, m);
Q = one;
for k = 2:count
    Q = kron(Q, speye(m)) + kron(speye(size(Q)), one);
end
places = mod(floor((0:m^count - 1)' ./ m.^(0:count - 1)), m);
[~, ~, lump] = unique(sort(places, 2), 'rows');
end

function Q = joined_graphs(n, weight)
graphs = arrayfun(@(~) random_graph(n / 10), 1:10, 'UniformOutput', false);
links = sparse(randi(n, n / 10, 1), randi(n, n / 10, 1), weight, n, n);
Q = undirected(blkdiag(graphs{:}) + links);
end

function Q = undirected(W)
Q = W + W';
Q = Q - diag(diag(Q));
end

function W = random_graph(n)
W = sparse(repmat(1:n, 1, 3), [2:n, 1, randperm(n), randi(n, 1, n)], 1);
end
