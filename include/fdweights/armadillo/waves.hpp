// Stencils for waves, in Armadillo's types.
#pragma once
