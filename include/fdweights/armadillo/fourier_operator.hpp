// The operator of <fdweights/operators/fourier_operator.hpp>, in Armadillo's types.
#pragma once

#include <fdweights/armadillo/axis_operator.hpp>
#include <fdweights/operators/fourier_operator.hpp>

namespace fdw {

/// BasicFourierOperator, with Armadillo's types.
class FourierOperator : public WithArmadillo<BasicFourierOperator> {
 public:
  using WithArmadillo::WithArmadillo;
};

}  // namespace fdw
