function [P, settings] = chain_arguments(P, pairs, names)
%CHAIN_ARGUMENTS  The checked matrix, and the options as the gateway takes them.
%   NAMES lists the options besides those that every function on a chain has.
P = checked_matrix(P, 'P');
n = size(P, 1);
common = {'Kind', 'Within', 'Precision', 'Threads', 'Progress'};
settings = named_options(pairs, [common, names], @(name, value) converted(name, value, n));
end

function value = converted(name, value, n)
% MFPT_READ gives an empty kind and rewards for a file that does not tell them.
if isempty(value) && strcmp(name, 'Kind')
    value = 0;
    return
elseif isempty(value) && strcmp(name, 'Rewards')
    value = [];
    return
end
switch name
    case {'Kind', 'Precision', 'Diagonal', 'Of'}
        value = choice(name, value, call_gateway('words', name));
    case 'Method'
        if is_word(value, {'auto'})
            value = 0;
        else
            value = whole(name, value, 1, 12, '''auto'' or a whole number from 1 to 12');
        end
    case 'Threads'
        value = whole(name, value, 1, 2^31, 'a positive whole number');
    case {'Progress', 'Conditional'}
        value = whole(name, value, 0, 1, 'true or false');
    case {'Rows', 'Columns', 'Avoid', 'From'}
        value = checked_states(value, ['''' name ''''], n);
    case 'Within'
        if is_word(value, {'largest'})
            value = 'largest';
        else
            expect(isnumeric(value) || islogical(value), name, 'indices, a mask or ''largest''');
            value = checked_states(value, '''Within''', n);
        end
    case 'Sets'
        expect(iscell(value) && ~isempty(value), name, 'a cell array of sets, as in {A, B}');
    case 'Level'
        expect(isnumeric(value) && isreal(value) && isscalar(value), name, 'a number, as 0.95 is');
        value = full(plain_double(value, '''Level'''));
    case {'Horizon', 'Discount'}
        expect(isnumeric(value) && isreal(value) && isscalar(value), name, 'one real number');
        value = full(plain_double(value, ['''' name '''']));
    case 'Rewards'
        is_list = isvector(value) && numel(value) == n;
        expect((isnumeric(value) || islogical(value)) && isreal(value) && ...
               (is_list || isequal(size(value), [n n])), name, ...
               sprintf('a real vector for the %d states, or a %d by %d matrix', n, n, n));
        value = plain_double(value, '''Rewards''');
        if is_list
            value = full(value(:));
        end
    case {'HoldingTimes', 'Start'}
        expect((isnumeric(value) || islogical(value)) && isreal(value) && isvector(value), ...
               name, 'a real vector');
        if isempty(value)    % which the library would take for none
            error('mfpt:input:argument', 'mfpt: ''%s'' is empty. Fill it, or leave it out.', name);
        end
        value = plain_double(value, ['''' name '''']);
        value = full(value(:));
end
end

function match = is_word(value, words)
match = (ischar(value) && isrow(value) || isa(value, 'string') && isscalar(value));
if match
    match = strcmpi(char(value), words);
end
end

function number = choice(name, value, words)
number = find(is_word(value, words)) - 1;
if isempty(number)
    expect(false, name, ['''' strjoin(words, ''' or ''') '''']);
end
end

function value = whole(name, value, least, most, description)
expect((isnumeric(value) || islogical(value)) && isreal(value) && isscalar(value), name, ...
       description);
value = full(plain_double(value, ['''' name '''']));
expect(value >= least && value <= most && value == round(value), name, description);
end

function expect(holds, name, description)
if ~holds
    error('mfpt:input:option', 'mfpt: ''%s'' must be %s.', name, description);
end
end
