function varargout = mfpt_gateway(varargin) %#ok<STOUT>
%MFPT_GATEWAY  Runs only while the MEX file of this name, which takes precedence, is missing.
error('mfpt:install:missing', ...
      'mfpt: the MEX file is not built. Run make, or mfpt_install, at the top of the source tree.');
end
