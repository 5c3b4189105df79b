# shellcheck shell=bash
# Everything that differs between clusters. Every job reads this file. Read it into your login shell too, before
# building or submitting, so that both get the modules and sbatch gets the partition:
#     source slurm/site.sh

# The modules that mnm is built with and runs with. The bundle needs none. The source package needs these:
#                                    Spack                                           conda-forge
#   GCC 11 or Clang 14, or later     gcc                                             c-compiler cxx-compiler
#   CMake 3.22 or later, and make    cmake gmake                                     cmake make
#   MPI                              openmpi schedulers=slurm                        openmpi
#   Boost 1.74 or later, with MPI    boost+mpi+serialization (from 1.87: +python)    libboost-devel libboost-mpi
#   HDF5 1.10.2 or later             hdf5                                            hdf5
# module load GCC CMake OpenMPI Boost.MPI HDF5

# Where jobs run, and who pays.
# export SBATCH_PARTITION=compute
# export SBATCH_ACCOUNT=my-project

# What starts the ranks: mpirun or srun. For srun, `srun --mpi=list` must show pmix.
MNM_LAUNCHER=${MNM_LAUNCHER:-mpirun}

# The program. If empty: build/mnm or the bundle's bin/mnm beside this folder, or else the mnm on PATH.
MNM=${MNM:-}

# How often a job that runs out of time returns to the queue before it gives up.
MNM_REQUEUES=${MNM_REQUEUES:-100}
