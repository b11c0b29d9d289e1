cmake_minimum_required(VERSION 3.20)
project(vfpuq LANGUAGES CXX)

option(VFPUQ_PYTHON "Build the Python module outside a wheel" OFF)
option(VFPUQ_TESTS "Build the C++ tests" OFF)
option(VFPUQ_SANITIZE "Build with AddressSanitizer and UBSan" OFF)

if(NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
  set(CMAKE_BUILD_TYPE Release)
endif()
set(CMAKE_CXX_STANDARD 17)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_POSITION_INDEPENDENT_CODE ON)
set(CMAKE_CXX_VISIBILITY_PRESET hidden)
# Link-time optimisation could move wide instructions out of their kernels.
set(CMAKE_INTERPROCEDURAL_OPTIMIZATION OFF)

if(NOT MSVC)
  add_compile_options(-Wall -Wextra)
endif()
if(VFPUQ_SANITIZE)
  set(CMAKE_CXX_FLAGS_RELEASE "-O1 -g1")  # Eigen keeps its assertions
  add_compile_options(-fsanitize=address,undefined -fno-sanitize-recover=all)
  add_link_options(-fsanitize=address,undefined)
endif()

add_library(vfpuq STATIC
  cpp/vfpuq/crew.cpp
  cpp/vfpuq/finite_differences.cpp
  cpp/vfpuq/fourier_hermite.cpp
  cpp/vfpuq/imex.cpp
  cpp/vfpuq/implicit_blocks.cpp
  cpp/vfpuq/implicit_sparse.cpp
  cpp/vfpuq/matrix_free/equation.cpp
  cpp/vfpuq/matrix_free/estimate.cpp
  cpp/vfpuq/matrix_free/extrapolation.cpp
  cpp/vfpuq/matrix_free/frames.cpp
  cpp/vfpuq/matrix_free/product.cpp
  cpp/vfpuq/matrix_free/solver.cpp
  cpp/vfpuq/matrix_free/stationary.cpp
  cpp/vfpuq/matrix_free/streaming.cpp
  cpp/vfpuq/parallel.cpp
  cpp/vfpuq/residual.cpp
  cpp/vfpuq/scheme.cpp
  cpp/vfpuq/simd.cpp
  cpp/vfpuq/solver.cpp
  cpp/vfpuq/spectral.cpp
  cpp/vfpuq/tableau.cpp)
target_include_directories(vfpuq PUBLIC cpp)
target_include_directories(vfpuq SYSTEM PUBLIC extern/eigen)
target_compile_definitions(vfpuq PUBLIC EIGEN_MPL2_ONLY EIGEN_MAX_ALIGN_BYTES=64)
find_package(Threads REQUIRED)
target_link_libraries(vfpuq PUBLIC Threads::Threads)

# One copy of the kernels per instruction set; simd.cpp picks at run time.
function(add_kernels level)
  add_library(kernels_${level} OBJECT cpp/vfpuq/kernels.cpp cpp/vfpuq/matrix_free/kernels.cpp)
  target_include_directories(kernels_${level} PRIVATE cpp)
  target_include_directories(kernels_${level} SYSTEM PRIVATE extern/pocketfft)
  target_compile_definitions(kernels_${level} PRIVATE
    VFPUQ_KERNELS=${level}_kernels VFPUQ_SPECTRAL=${level}_spectral)
  target_compile_options(kernels_${level} PRIVATE ${ARGN})
  target_sources(vfpuq PRIVATE $<TARGET_OBJECTS:kernels_${level}>)
endfunction()

include(CheckCXXSourceCompiles)
# For other processors, some compilers only warn of the builtin.
check_cxx_source_compiles("
  #ifndef __x86_64__
  #error not x86-64
  #endif
  int main() { return __builtin_cpu_supports(\"avx512f\"); }" VFPUQ_X86)
add_kernels(baseline)
# MinGW cannot align the stack for wide vectors.
if(VFPUQ_X86 AND NOT WIN32)
  add_kernels(avx2 -mavx2 -mfma)
  add_kernels(avx512 -mavx512f -mfma)
  set_source_files_properties(cpp/vfpuq/simd.cpp PROPERTIES COMPILE_DEFINITIONS VFPUQ_X86)
endif()

if(SKBUILD OR VFPUQ_PYTHON)
  set(PYBIND11_FINDPYTHON ON)
  find_package(pybind11 CONFIG REQUIRED)
  pybind11_add_module(_core NO_EXTRAS
    cpp/bindings/matrix_free.cpp cpp/bindings/module.cpp cpp/bindings/residual.cpp cpp/bindings/solver.cpp)
  target_link_libraries(_core PRIVATE vfpuq)
  if(NOT MSVC)
    target_compile_options(_core PRIVATE -O1)  # nothing hot is here, and it is slow to optimise
  endif()
  install(TARGETS _core LIBRARY DESTINATION vfpuq)
endif()

if(VFPUQ_TESTS)
  enable_testing()
  add_subdirectory(tests/cpp)
endif()
