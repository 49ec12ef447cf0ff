#pragma once

#include <petscsystypes.h>

#include <cstddef>

// The routines that PETSc does not declare. Each character argument has its length at the end, as Fortran expects.
extern "C" {
void dgbtrf_(const PetscBLASInt* m, const PetscBLASInt* n, const PetscBLASInt* kl, const PetscBLASInt* ku, double* ab,
             const PetscBLASInt* ldab, PetscBLASInt* ipiv, PetscBLASInt* info);
void dgbtrs_(const char* trans, const PetscBLASInt* n, const PetscBLASInt* kl, const PetscBLASInt* ku,
             const PetscBLASInt* nrhs, const double* ab, const PetscBLASInt* ldab, const PetscBLASInt* ipiv, double* b,
             const PetscBLASInt* ldb, PetscBLASInt* info, std::size_t trans_length);
void sgemm_(const char* transa, const char* transb, const PetscBLASInt* m, const PetscBLASInt* n, const PetscBLASInt* k,
            const float* alpha, const float* a, const PetscBLASInt* lda, const float* b, const PetscBLASInt* ldb,
            const float* beta, float* c, const PetscBLASInt* ldc, std::size_t transa_length, std::size_t transb_length);
void sgemv_(const char* trans, const PetscBLASInt* m, const PetscBLASInt* n, const float* alpha, const float* a,
            const PetscBLASInt* lda, const float* x, const PetscBLASInt* incx, const float* beta, float* y,
            const PetscBLASInt* incy, std::size_t trans_length);
}
