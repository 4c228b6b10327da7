%PROCEDURE5  Proc 5 of Hunter (2018), the group inverse by matrix updating.
%   It runs on the P of TP.mat, or else of the workspace, in both precisions.
%
%   See also PROCEDURE_ERRORS, MFPT_APPENDIX3.
[m, P, PS, PD, MS, MD, DS, DD, ES, ED] = mfpt_appendix3(5);
