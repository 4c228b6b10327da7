function [m, P, PS, PD, MS, MD, DS, DD, ES, ED] = mfpt_appendix3(number)
%MFPT_APPENDIX3  The work of the scripts PROCEDURE1 to PROCEDURE12.
%   It takes P from TP.mat in the current folder, or else from the caller's
%   workspace, and runs Proc NUMBER in both precisions. Of the results, S marks
%   single and D double: the chain P, the times M, their diagonal D, and the
%   matrix of ones E. m is the number of states.
%
%   See also PROCEDURE_ERRORS, MFPT.
if nargin < 1
    error('mfpt:input:missing', 'mfpt: the argument number is missing. Run procedure1, say.');
end
file = fullfile(pwd, 'TP.mat');
if isfile(file)
    P = mfpt_read(file, 'Variable', 'P');
    source = 'TP.mat';
elseif evalin('caller', 'exist(''P'', ''var'')')
    P = evalin('caller', 'P');
    source = 'the workspace';
else
    error('mfpt:input:missing', ...
          'mfpt: there is no TP.mat here and no variable P. Try P = mfpt_testproblem(''TP1'').');
end
fprintf('Proc %d: P is from %s.\n', number, source);
PD = P;
if isnumeric(P) || islogical(P)    % MFPT has the message for anything else
    PD = full(double(P));
end
MD = mfpt(PD, 'Method', number);
PS = single(PD);
MS = mfpt(PS, 'Method', number);
m = size(P, 1);
DS = diag(diag(MS));
DD = diag(diag(MD));
ES = ones(m, 'single');
ED = ones(m);
end
