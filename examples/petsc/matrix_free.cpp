// u - (u_xx + u_yy + u_zz) = f in a periodic cube, on a distributed array and without a matrix:
//
//   mpirun -n 2 example_petsc_matrix_free
//
// PETSc fills in each rank's ghost points, and the rank applies the operator to its own block. For
// the check, every rank then solves the whole problem alone.
#include <petscdmda.h>
#include <petscksp.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <fdweights/operators.hpp>
#include <map>
#include <numbers>
#include <span>

namespace {

constexpr PetscInt side = 20;
constexpr int accuracy = 6;
constexpr double spacing = 2 * std::numbers::pi / side;

using Node = std::array<PetscInt, 3>;

double exact_at(const Node& node) {
  double exponent = 0;
  for (const PetscInt i : node) exponent += std::sin(i * spacing) / 2;
  return std::exp(exponent);
}

double source_at(const Node& node) {
  double factor = 1;
  for (const PetscInt i : node) {
    factor -= std::pow(std::cos(i * spacing) / 2, 2) - std::sin(i * spacing) / 2;
  }
  return factor * exact_at(node);
}

/// Calls visit(node, entry) for each entry of a vector that this rank owns.
template <class Visit>
PetscErrorCode for_own_nodes(DM array, Vec vector, Visit visit) {
  DMDALocalInfo own;
  PetscCall(DMDAGetLocalInfo(array, &own));
  double*** entries = nullptr;
  PetscCall(DMDAVecGetArray(array, vector, &entries));
  for (PetscInt k = own.zs; k < own.zs + own.zm; ++k) {
    for (PetscInt j = own.ys; j < own.ys + own.ym; ++j) {
      for (PetscInt i = own.xs; i < own.xs + own.xm; ++i) visit(Node{i, j, k}, entries[k][j][i]);
    }
  }
  return DMDAVecRestoreArray(array, vector, &entries);
}

/// One rank's part of the operator. Its extents include the ghost points.
struct Block {
  DM array = nullptr;
  fdw::Extents extents;
  fdw::GridOperator helmholtz;
};

/// The one-sided rows at the block's faces fall on ghost points, which are dropped on the way back.
PetscErrorCode multiply(Mat shell, Vec u, Vec product) {
  Block* block = nullptr;
  PetscCall(MatShellGetContext(shell, &block));
  Vec in = nullptr;
  Vec out = nullptr;
  PetscCall(DMGetLocalVector(block->array, &in));
  PetscCall(DMGetLocalVector(block->array, &out));
  PetscCall(DMGlobalToLocal(block->array, u, INSERT_VALUES, in));

  const double* values = nullptr;
  double* result = nullptr;
  PetscCall(VecGetArrayRead(in, &values));
  PetscCall(VecGetArrayWrite(out, &result));
  const auto [nx, ny, nz] = block->extents;
  block->helmholtz.apply({result, nx * ny * nz}, {values, nx * ny * nz}, block->extents);
  PetscCall(VecRestoreArrayWrite(out, &result));
  PetscCall(VecRestoreArrayRead(in, &values));

  double*** ghosted = nullptr;
  PetscCall(DMDAVecGetArray(block->array, out, &ghosted));
  PetscCall(for_own_nodes(block->array, product, [&](const Node& node, double& entry) {
    entry = ghosted[node[2]][node[1]][node[0]];
  }));
  PetscCall(DMDAVecRestoreArray(block->array, out, &ghosted));
  PetscCall(DMRestoreLocalVector(block->array, &out));
  return DMRestoreLocalVector(block->array, &in);
}

PetscErrorCode solve_on(MPI_Comm ranks, std::map<Node, double>& solution) {
  Block block;
  PetscCall(DMDACreate3d(ranks, DM_BOUNDARY_PERIODIC, DM_BOUNDARY_PERIODIC, DM_BOUNDARY_PERIODIC,
                         DMDA_STENCIL_BOX, side, side, side, PETSC_DECIDE, PETSC_DECIDE,
                         PETSC_DECIDE, 1, accuracy / 2, nullptr, nullptr, nullptr, &block.array));
  PetscCall(DMSetUp(block.array));
  DMDALocalInfo own;
  PetscCall(DMDAGetLocalInfo(block.array, &own));

  const auto second = [](std::size_t axis, std::size_t points) {
    const fdw::Uniform grid{.points = points, .spacing = spacing};
    return fdw::along(axis, fdw::BasicStencilOperator(grid, 2, {.accuracy = accuracy}));
  };
  block.extents = {static_cast<std::size_t>(own.gxm), static_cast<std::size_t>(own.gym),
                   static_cast<std::size_t>(own.gzm)};
  const auto [nx, ny, nz] = block.extents;
  block.helmholtz = 1.0 - (second(0, nx) + second(1, ny) + second(2, nz));

  Mat a = nullptr;
  const PetscInt count = own.xm * own.ym * own.zm;
  PetscCall(MatCreateShell(ranks, count, count, PETSC_DETERMINE, PETSC_DETERMINE, &block, &a));
  PetscCall(MatShellSetOperation(a, MATOP_MULT, reinterpret_cast<void (*)()>(multiply)));
  Vec f = nullptr;
  Vec u = nullptr;
  PetscCall(DMCreateGlobalVector(block.array, &f));
  PetscCall(VecDuplicate(f, &u));
  PetscCall(for_own_nodes(block.array, f,
                          [](const Node& node, double& entry) { entry = source_at(node); }));

  KSP solver = nullptr;
  PetscCall(KSPCreate(ranks, &solver));
  PetscCall(KSPSetOperators(solver, a, a));
  PetscCall(KSPSetType(solver, KSPCG));
  PetscCall(KSPSetTolerances(solver, 1e-13, PETSC_DEFAULT, PETSC_DEFAULT, PETSC_DEFAULT));
  PetscCall(KSPSetErrorIfNotConverged(solver, PETSC_TRUE));
  PetscCall(KSPSolve(solver, f, u));
  PetscCall(for_own_nodes(block.array, u,
                          [&](const Node& node, double entry) { solution[node] = entry; }));

  PetscCall(KSPDestroy(&solver));
  for (Vec* vector : {&u, &f}) PetscCall(VecDestroy(vector));
  PetscCall(MatDestroy(&a));
  return DMDestroy(&block.array);
}

}  // namespace

int main(int argc, char** argv) {
  PetscCall(PetscInitialize(&argc, &argv, nullptr, nullptr));
  std::map<Node, double> own;
  std::map<Node, double> whole;
  PetscCall(solve_on(PETSC_COMM_WORLD, own));
  PetscCall(solve_on(PETSC_COMM_SELF, whole));

  double difference = 0;
  double error = 0;
  for (const auto& [node, u] : own) {
    difference = std::max(difference, std::abs(u - whole.at(node)));
    error = std::max(error, std::abs(u - exact_at(node)));
  }
  PetscCall(PetscSynchronizedPrintf(
      PETSC_COMM_WORLD,
      "%zu of %zu nodes: %.1e from the one-rank solution, %.1e from the true one\n", own.size(),
      whole.size(), difference, error));
  PetscCall(PetscSynchronizedFlush(PETSC_COMM_WORLD, PETSC_STDOUT));
  PetscCall(PetscFinalize());
  return difference < 1e-10 && error < 1e-3 ? 0 : 1;
}
