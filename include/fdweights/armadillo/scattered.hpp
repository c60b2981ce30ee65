// Weights on scattered nodes, in Armadillo's types.
#pragma once
