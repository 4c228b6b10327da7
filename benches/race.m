function seconds = race(rounds, varargin)
%RACE  The time of each of several calls: the median, over ROUNDS, of its best in a round.
%   The calls take turns, so that a slow spell of the machine falls on them all.
best = inf(rounds, numel(varargin));
for lap = 1:rounds
    for k = 1:numel(varargin)
        pause(0.15);    % OpenBLAS's threads spin for a while after a call
        call = varargin{k};
        turn = tic;
        while toc(turn) < 0.25
            start = tic;
            result = call(); %#ok<NASGU>
            best(lap, k) = min(best(lap, k), toc(start));
            result = []; %#ok<NASGU>
        end
    end
end
seconds = median(best, 1);
end
