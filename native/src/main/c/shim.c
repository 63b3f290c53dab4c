/*
 * What Java cannot do by itself for persistent memory, on Linux x86-64.
 *
 * ShimLibrary.java declares the same functions. One that can fail returns a negated errno, so that
 * the binding never has to save errno.
 */
#include <cpuid.h>
#include <errno.h>
#include <fcntl.h>
#include <stdint.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

/* Older C libraries lack these. */
#ifndef MAP_SHARED_VALIDATE
#define MAP_SHARED_VALIDATE 0x03
#endif
#ifndef MAP_SYNC
#define MAP_SYNC 0x80000
#endif

#define LINE 64
#define SMALL_BATCH 16

#define LEAF_7_EBX_CLFLUSHOPT (1u << 23)
#define LEAF_7_EBX_CLWB (1u << 24)
#define LEAF_80000001_EDX_RDTSCP (1u << 27)

/* The bytes from start up to, but not including, end. */
struct range {
  uint64_t start;
  uint64_t end;
};

/* Every x86-64 processor has clflush and rdtsc. */
static enum { CLFLUSH, CLFLUSHOPT, CLWB } write_back = CLFLUSH;
static int has_rdtscp;

__attribute__((constructor)) static void choose_instructions(void) {
  unsigned eax, ebx, ecx, edx;
  if (__get_cpuid_count(7, 0, &eax, &ebx, &ecx, &edx)) {
    if (ebx & LEAF_7_EBX_CLWB) {
      write_back = CLWB;
    } else if (ebx & LEAF_7_EBX_CLFLUSHOPT) {
      write_back = CLFLUSHOPT;
    }
  }
  has_rdtscp = __get_cpuid(0x80000001, &eax, &ebx, &ecx, &edx) && (edx & LEAF_80000001_EDX_RDTSCP);
}

static inline void write_back_line(uint64_t line) {
  switch (write_back) {
    case CLWB:
      __asm__ volatile("clwb (%0)" : : "r"(line) : "memory");
      break;
    case CLFLUSHOPT:
      __asm__ volatile("clflushopt (%0)" : : "r"(line) : "memory");
      break;
    case CLFLUSH:
      __asm__ volatile("clflush (%0)" : : "r"(line) : "memory");
      break;
  }
}

static inline uint64_t read_clock(void) {
  uint32_t low, high;
  if (has_rdtscp) {
    __asm__ volatile("rdtscp" : "=a"(low), "=d"(high) : : "rcx", "memory");
  } else {
    /* Unlike rdtscp, rdtsc does not wait for earlier instructions. */
    __asm__ volatile("lfence; rdtsc" : "=a"(low), "=d"(high) : : "memory");
  }
  return (uint64_t)high << 32 | low;
}

/* Returns whether a line is in one of the first ranges. */
static inline int is_among(uint64_t line, const struct range *ranges, uint64_t count) {
  int found = 0;
  for (uint64_t i = 0; i < count; i++) {
    found |= line - ranges[i].start < ranges[i].end - ranges[i].start;
  }
  return found;
}

/*
 * Writes back every line of ranges that are aligned to lines, fences, and returns the time-stamp
 * counter.
 *
 * Many processors evict a line that they write back. A second write-back of it then takes as long
 * as the whole fence, so a small batch skips repeats.
 */
uint64_t memento_fence(const struct range *ranges, uint64_t count) {
  for (uint64_t i = 0; i < count; i++) {
    for (uint64_t line = ranges[i].start; line < ranges[i].end; line += LINE) {
      if (count > SMALL_BATCH || !is_among(line, ranges, i)) {
        write_back_line(line);
      }
    }
  }
  __asm__ volatile("sfence" : : : "memory");
  return read_clock();
}

const char *memento_instruction(void) {
  return write_back == CLWB ? "clwb" : write_back == CLFLUSHOPT ? "clflushopt" : "clflush";
}

int memento_open(const char *path) {
  int descriptor;
  do {
    descriptor = open(path, O_RDWR | O_CLOEXEC);
  } while (descriptor < 0 && errno == EINTR);
  return descriptor < 0 ? -errno : descriptor;
}

int memento_close(int descriptor) {
  return close(descriptor) < 0 ? -errno : 0;
}

/* With MAP_SHARED_VALIDATE the kernel refuses MAP_SYNC where it would otherwise ignore it. */
int64_t memento_map(int descriptor, int64_t offset, int64_t length, int synchronous) {
  int flags = synchronous ? MAP_SHARED_VALIDATE | MAP_SYNC : MAP_SHARED;
  void *address = mmap(NULL, (size_t)length, PROT_READ | PROT_WRITE, flags, descriptor, offset);
  return address == MAP_FAILED ? -errno : (int64_t)address;
}

int memento_unmap(void *address, int64_t length) {
  return munmap(address, (size_t)length) < 0 ? -errno : 0;
}

const char *memento_describe(int error) {
  return strerror(error);
}
