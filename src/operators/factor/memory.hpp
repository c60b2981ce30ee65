// Whether memory is there, asked before calling code that would end the process for want of it.
#pragma once

#include <cstddef>
#include <initializer_list>
#include <string>

namespace fdw::detail {

/// In bytes: the least of the machine's memory, and the limits of the process and of its container.
double memory_limit();

/// Whether blocks of these sizes, in bytes, can all be allocated at this moment.
bool can_allocate(std::initializer_list<double> blocks);

/// Has BLAS allocate its buffer, which OpenBLAS would wait for without end once memory has run out.
/// Throws std::bad_alloc if there may be no room for it.
void reserve_blas_buffer();

/// Such as "2.5 GB".
std::string memory_text(double bytes);

}  // namespace fdw::detail
