# Cross-compiles for aarch64, with the libraries that .ci/run unpacks in the folder ARM_ROOT.
set(root $ENV{ARM_ROOT})
set(libraries ${root}/usr/lib/aarch64-linux-gnu)
# An installed Debian links one of several alternatives here, and an unpacked one links none.
set(alternatives ${libraries}/blas ${libraries}/lapack)

set(CMAKE_SYSTEM_NAME Linux)
set(CMAKE_SYSTEM_PROCESSOR aarch64)
set(CMAKE_CXX_COMPILER aarch64-linux-gnu-g++)
set(CMAKE_CXX_FLAGS_INIT
  "-Wno-psabi -isystem ${root}/usr/include -isystem ${root}/usr/include/aarch64-linux-gnu")

set(CMAKE_FIND_ROOT_PATH ${root})
set(CMAKE_FIND_ROOT_PATH_MODE_PROGRAM NEVER)
foreach(kind LIBRARY INCLUDE PACKAGE)
  set(CMAKE_FIND_ROOT_PATH_MODE_${kind} ONLY)
endforeach()
set(CMAKE_LIBRARY_PATH ${alternatives})
set(ENV{PKG_CONFIG_LIBDIR} ${libraries}/pkgconfig)
set(ENV{PKG_CONFIG_SYSROOT_DIR} ${root})

string(JOIN : search_path ${root}/usr/lib ${libraries} ${alternatives})
set(CMAKE_EXE_LINKER_FLAGS_INIT -Wl,-rpath-link,${search_path})
set(CMAKE_CROSSCOMPILING_EMULATOR
  qemu-aarch64 -L /usr/aarch64-linux-gnu -E LD_LIBRARY_PATH=${search_path})
