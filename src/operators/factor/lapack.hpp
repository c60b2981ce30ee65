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
void dgemm_(const char* transpose_a, const char* transpose_b, const int* m, const int* n,
            const int* k, const double* alpha, const double* a, const int* lda, const double* b,
            const int* ldb, const double* beta, double* c, const int* ldc, std::size_t,
            std::size_t);
void zgemm_(const char* transpose_a, const char* transpose_b, const int* m, const int* n,
            const int* k, const std::complex<double>* alpha, const std::complex<double>* a,
            const int* lda, const std::complex<double>* b, const int* ldb,
            const std::complex<double>* beta, std::complex<double>* c, const int* ldc, std::size_t,
            std::size_t);
void dsyevd_(const char* job, const char* triangle, const int* n, double* a, const int* lda,
             double* values, double* work, const int* work_size, int* indices,
             const int* indices_size, int* info, std::size_t, std::size_t);
void dgeev_(const char* left_job, const char* right_job, const int* n, double* a, const int* lda,
            double* real, double* imaginary, double* left, const int* ldl, double* right,
            const int* ldr, double* work, const int* work_size, int* info, std::size_t,
            std::size_t);
void zgeev_(const char* left_job, const char* right_job, const int* n, std::complex<double>* a,
            const int* lda, std::complex<double>* values, std::complex<double>* left,
            const int* ldl, std::complex<double>* right, const int* ldr, std::complex<double>* work,
            const int* work_size, double* real_work, int* info, std::size_t, std::size_t);
void zgees_(const char* job, const char* sort, int (*select)(const std::complex<double>*),
            const int* n, std::complex<double>* a, const int* lda, int* selected,
            std::complex<double>* values, std::complex<double>* vectors, const int* ldv,
            std::complex<double>* work, const int* work_size, double* real_work, int* flags,
            int* info, std::size_t, std::size_t);
void dlacn2_(const int* n, double* v, double* x, int* signs, double* estimate, int* request,
             int* saved);
void zlacn2_(const int* n, std::complex<double>* v, std::complex<double>* x, double* estimate,
             int* request, int* saved);
}
