function call = one_product(Q, targets)
%ONE_PRODUCT  A call that takes one product x * Q on the states besides TARGETS: a unit of work.
free = setdiff(1:size(Q, 1), targets);
A = Q(free, free);
x = rand(1, numel(free));
call = @() x * A;
end
