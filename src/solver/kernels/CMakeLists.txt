# The kernels pass wide vectors only among themselves, and stay at full speed in every type of build.
mnm_library(kernels HOT SOURCES plain.cpp PUBLIC mnm::base)
set_target_properties(mnm_kernels PROPERTIES UNITY_BUILD OFF)
target_compile_options(mnm_kernels PRIVATE -O3 -fno-trapping-math -Wno-psabi)
if(MNM_SANITIZE STREQUAL "thread")
    # The kernels have no state of their own, and watching their every load makes the tests many times slower.
    target_compile_options(mnm_kernels PRIVATE -fno-sanitize=thread)
endif()
if(CMAKE_SYSTEM_PROCESSOR MATCHES "x86_64|AMD64")
    target_sources(mnm_kernels PRIVATE avx2.cpp avx512.cpp)
    set_source_files_properties(avx2.cpp PROPERTIES COMPILE_OPTIONS "-mavx2;-mfma;-ffp-contract=off")
    set_source_files_properties(avx512.cpp PROPERTIES COMPILE_OPTIONS
        "-mavx512bw;-mavx512dq;-mavx512vl;-mfma;-mprefer-vector-width=512;-ffp-contract=off")
elseif(CMAKE_SYSTEM_PROCESSOR MATCHES "aarch64|arm64")
    target_sources(mnm_kernels PRIVATE neon.cpp)
endif()
