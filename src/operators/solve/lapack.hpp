// The LAPACK routines that boundary problems need. Each trailing size_t is a string's length.
#pragma once

#include <complex>
#include <cstddef>

extern "C" {
void dgetrf_(const int* m, const int* n, double* a, const int* lda, int* pivots, int* info);
void zgetrf_(const int* m, const int* n, std::complex<double>* a, const int* lda, int* pivots,
             int* info);
void dgetrs_(const char* trans, const int* n, const int* nrhs, const double* a, const int* lda,
             const int* pivots, double* b, const int* ldb, int* info, std::size_t);
void zgetrs_(const char* trans, const int* n, const int* nrhs, const std::complex<double>* a,
             const int* lda, const int* pivots, std::complex<double>* b, const int* ldb, int* info,
             std::size_t);
void dgbtrf_(const int* m, const int* n, const int* kl, const int* ku, double* ab, const int* ldab,
             int* pivots, int* info);
void zgbtrf_(const int* m, const int* n, const int* kl, const int* ku, std::complex<double>* ab,
             const int* ldab, int* pivots, int* info);
void dgbtrs_(const char* trans, const int* n, const int* kl, const int* ku, const int* nrhs,
             const double* ab, const int* ldab, const int* pivots, double* b, const int* ldb,
             int* info, std::size_t);
void zgbtrs_(const char* trans, const int* n, const int* kl, const int* ku, const int* nrhs,
             const std::complex<double>* ab, const int* ldab, const int* pivots,
             std::complex<double>* b, const int* ldb, int* info, std::size_t);
void dlacn2_(const int* n, double* v, double* x, int* signs, double* estimate, int* request,
             int* saved);
void zlacn2_(const int* n, std::complex<double>* v, std::complex<double>* x, double* estimate,
             int* request, int* saved);
}
