// The BLAS that the core is linked to. Any CBLAS will do.
#pragma once

// Systems disagree on where the header lives, and on which library <cblas.h> belongs to.
extern "C" {
void cblas_sgemm(int order, int transpose_a, int transpose_b, int m, int n, int k, float alpha,
                 const float* a, int lda, const float* b, int ldb, float beta, float* c, int ldc);
void cblas_dgemm(int order, int transpose_a, int transpose_b, int m, int n, int k, double alpha,
                 const double* a, int lda, const double* b, int ldb, double beta, double* c,
                 int ldc);
}

namespace rpm {

// The address of a symbol of that library or of one that it depends on, or null. Whatever is
// particular to one BLAS is looked up in this way.
void* blas_symbol(const char* name);

template <class Signature>
Signature* blas_function(const char* name) {
  return reinterpret_cast<Signature*>(blas_symbol(name));
}

}  // namespace rpm
