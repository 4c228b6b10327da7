function [seconds, products, result] = timed(ask, Q, targets)
%TIMED  The time of a call, also in products x * Q on the states besides TARGETS, and its result.
%   It is the median of three, unless one takes over five seconds.
start = tic;
result = ask();
seconds = toc(start);
if seconds < 5
    seconds = race(3, ask);
end
free = setdiff(1:size(Q, 1), targets);
[x, A] = deal(rand(1, numel(free)), Q(free, free));
products = seconds / race(3, @() x * A);
end
