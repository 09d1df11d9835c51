/* Preloaded into the daemon, this answers spidev's ioctls on an ordinary file. A transfer takes as
 * long as it would on the wire, and leaves the time of its start in the file, as a double.
 * The file's last double is the number of allocations up to the last transfer.
 */
#define _GNU_SOURCE
#include <dlfcn.h>
#include <linux/spi/spidev.h>
#include <stdarg.h>
#include <stdint.h>
#include <stdlib.h>
#include <sys/ioctl.h>
#include <sys/mman.h>
#include <time.h>
#include <unistd.h>

enum { MOST_TIMES = 1 << 16 };

static _Atomic size_t allocations;

/* glibc has its allocator under these names too. */
void *__libc_malloc(size_t size);
void *__libc_calloc(size_t count, size_t size);
void *__libc_realloc(void *memory, size_t size);

void *malloc(size_t size)
{
	allocations++;
	return __libc_malloc(size);
}

void *calloc(size_t count, size_t size)
{
	allocations++;
	return __libc_calloc(count, size);
}

void *realloc(void *memory, size_t size)
{
	allocations++;
	return __libc_realloc(memory, size);
}

static double now(void)
{
	struct timespec time;

	clock_gettime(CLOCK_MONOTONIC, &time);
	return (double)time.tv_sec + (double)time.tv_nsec / 1e9;
}

/* The file is mapped, since a write would take longer than a short transfer. */
static void record(int fd, double time)
{
	static double *times;
	static size_t count;
	const size_t size = MOST_TIMES * sizeof(*times);

	if (!times && ftruncate(fd, (off_t)size) == 0)
		times = mmap(NULL, size, PROT_WRITE, MAP_SHARED, fd, 0);
	if (!times || times == MAP_FAILED)
		abort();
	if (count < MOST_TIMES - 2)
		times[count++] = time;
	times[MOST_TIMES - 1] = (double)allocations;
}

static int transfer(int fd, const struct spi_ioc_transfer *latches, size_t count)
{
	const double start = now(), length = 8.0 * (double)count * latches->len / latches->speed_hz;

	record(fd, start);
	/* A sleep would overshoot a short transfer. */
	if (length > 0.003)
		usleep((useconds_t)(length * 1e6));
	while (now() < start + length)
		;
	return 0;
}

int ioctl(int fd, unsigned long request, ...)
{
	va_list arguments;
	void *argument;

	va_start(arguments, request);
	argument = va_arg(arguments, void *);
	va_end(arguments);
	if (_IOC_TYPE(request) != SPI_IOC_MAGIC) {
		int (*real)(int, unsigned long, ...) = dlsym(RTLD_NEXT, "ioctl");

		return real(fd, request, argument);
	}
	if (_IOC_NR(request) == 0)
		return transfer(fd, argument, _IOC_SIZE(request) / sizeof(struct spi_ioc_transfer));
	if (request == SPI_IOC_RD_MODE)
		*(uint8_t *)argument = SPI_MODE_0;
	return 0;
}
