%PROCEDURE12  Proc 12 of Hunter (2018), FUND through the g-inverse X.
%   It runs on the P of TP.mat, or else of the workspace, in both precisions.
%
%   See also PROCEDURE_ERRORS, MFPT_APPENDIX3.
[m, P, PS, PD, MS, MD, DS, DD, ES, ED] = mfpt_appendix3(12);
