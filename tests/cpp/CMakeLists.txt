add_executable(core_tests main.cpp test_kernels.cpp test_matrix_free.cpp test_parallel.cpp
  test_solver.cpp)
target_link_libraries(core_tests PRIVATE vfpuq)
if(NOT MSVC)
  target_compile_options(core_tests PRIVATE -O0)  # the oracles are small, and slow to optimise
endif()

foreach(level baseline avx2 avx512)
  add_test(NAME core_${level} COMMAND core_tests ${level})
  set_tests_properties(core_${level} PROPERTIES
    ENVIRONMENT VFPUQ_SIMD=${level} SKIP_RETURN_CODE 77 TIMEOUT 600)
endforeach()
