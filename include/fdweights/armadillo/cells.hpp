// Weights for cell averages, in Armadillo's types.
#pragma once
