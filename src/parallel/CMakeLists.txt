# Running on threads needs no MPI, and libmnm takes only that part.
mnm_library(threads
    SOURCES batch.cpp cores.cpp crew.cpp digest.cpp dispatcher.cpp duration.cpp journal.cpp journal_file.cpp
            journal_format.cpp launcher.cpp ordered_results.cpp progress.cpp schedule.cpp stop.cpp
    PUBLIC mnm::base
    PRIVATE Threads::Threads mnm::xxhash)

# The runtime of a program without MPI, such as that of the bundle.
mnm_library(alone SOURCES runtime.cpp PUBLIC mnm::threads)

if(MNM_MPI)
    mnm_library(parallel
        SOURCES lent_memory.cpp runtime.cpp mpi/other_ranks.cpp mpi/serve.cpp mpi/shared_blocks.cpp mpi/world.cpp
        PUBLIC mnm::threads
        PRIVATE Boost::mpi Boost::serialization MPI::MPI_CXX)
    target_compile_definitions(mnm_parallel PRIVATE MNM_MPI)
else()
    add_library(mnm::parallel ALIAS mnm_alone)
endif()
