function [P, targets, A] = sparse_problem(shape, n)
%SPARSE_PROBLEM  A chain of about N states, its targets, and the matrix that backslash needs.
%   The lattices drift 2% away from the target face.
if strcmp(shape, 'power-law')
    % Each state joins two earlier ones, and favours the earliest as preferential attachment does.
    from = [2:n, 2:n]';
    W = sparse(from, ceil((from - 1) .* rand(size(from)).^2), 1, n, n);
    W = W + 0.5 * W';
    P = spdiags(1 ./ sum(W, 2), 0, n, n) * W;
    targets = n;
else
    dimensions = find(strcmp(shape, {'path', 'grid', '3-D grid'}));
    side = round(n^(1 / dimensions));
    % A path that drifted so far would overflow.
    P = walk(side, min(0.02, 20 / side));
    for d = 2:dimensions
        P = kron(P, speye(side)) + kron(speye(size(P, 1)), walk(side, 0));
    end
    P = P / dimensions;
    targets = 1:side^(dimensions - 1);
end
free = setdiff(1:size(P, 1), targets);
A = speye(numel(free)) - P(free, free);
end

function P = walk(n, drift)
up = sparse(1:n, min(2:n + 1, n), 0.5 + drift, n, n);
P = up + sparse(1:n, max(0:n - 1, 1), 0.5 - drift, n, n);
end
