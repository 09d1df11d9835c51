/* Preloaded into the daemon, this answers spidev's ioctls on an ordinary file, and appends a
 * line to that file for each:
 *
 *     message | SPEED BITS CS_CHANGE HEX | ...
 *     mode N
 *
 * It has the limits of the arm64 kernel. While the file SPIDEV_GONE exists the driver is
 * unbound, and a descriptor that has noticed stays dead, as the real one does. While SPIDEV_HANG
 * exists a transfer does not return. While SPIDEV_SLOW exists it takes as long as it would on the
 * wire. SPIDEV_MEDDLED stands for a mode that another program has set, and goes when it is set again.
 */
#define _GNU_SOURCE
#include <dlfcn.h>
#include <errno.h>
#include <fcntl.h>
#include <linux/spi/spidev.h>
#include <stdarg.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/ioctl.h>
#include <time.h>
#include <unistd.h>

enum { BUFSIZ_PARAMETER = 4096, DMA_ALIGNMENT = 128 };

/* A flag of the open file, so that reopening clears it. */
#define DEAD O_NONBLOCK

static int exists(const char *variable)
{
	const char *path = getenv(variable);

	return path && access(path, F_OK) == 0;
}

static int fail(int error)
{
	errno = error;
	return -1;
}

/* A sleep would overshoot the few microseconds of a short message. */
static void take_time(double seconds)
{
	struct timespec start, now;

	clock_gettime(CLOCK_MONOTONIC, &start);
	if (seconds > 0.003)
		usleep((useconds_t)(seconds * 1e6));
	do
		clock_gettime(CLOCK_MONOTONIC, &now);
	while ((double)(now.tv_sec - start.tv_sec) + (double)(now.tv_nsec - start.tv_nsec) / 1e9 < seconds);
}

static int message(int fd, const struct spi_ioc_transfer *transfers, size_t count)
{
	static char line[4 * BUFSIZ_PARAMETER];
	char *end = line;
	size_t cost = 0;

	for (size_t i = 0; i < count; i++)
		cost += (transfers[i].len + DMA_ALIGNMENT - 1) / DMA_ALIGNMENT * DMA_ALIGNMENT;
	if (cost > BUFSIZ_PARAMETER)
		return fail(EMSGSIZE);
	if (exists("SPIDEV_SLOW"))
		take_time(8.0 * (double)count * transfers[0].len / transfers[0].speed_hz);
	while (exists("SPIDEV_HANG"))
		usleep(1000);
	for (size_t i = 0; i < count; i++) {
		const struct spi_ioc_transfer *transfer = &transfers[i];
		const uint8_t *bytes = (const uint8_t *)(uintptr_t)transfer->tx_buf;

		end += sprintf(end, " | %u %u %u", transfer->speed_hz, transfer->bits_per_word,
			       transfer->cs_change);
		for (size_t j = 0; j + 1 < transfer->len; j += 2)
			end += sprintf(end, " %02X%02X", bytes[j], bytes[j + 1]);
	}
	return dprintf(fd, "message%s\n", line);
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
	fcntl(fd, F_SETFL, fcntl(fd, F_GETFL) | O_APPEND | (exists("SPIDEV_GONE") ? DEAD : 0));
	if (fcntl(fd, F_GETFL) & DEAD)
		return fail(ESHUTDOWN);
	if (request == SPI_IOC_RD_MODE) {
		/* The board has an inverted chip select. */
		*(uint8_t *)argument = (exists("SPIDEV_MEDDLED") ? SPI_MODE_3 : SPI_MODE_0) | SPI_CS_HIGH;
		return 0;
	}
	if (request == SPI_IOC_WR_MODE) {
		const char *meddled = getenv("SPIDEV_MEDDLED");

		if (meddled)
			unlink(meddled);
		return dprintf(fd, "mode %u\n", *(uint8_t *)argument);
	}
	if (_IOC_NR(request) == 0)
		return message(fd, argument, _IOC_SIZE(request) / sizeof(struct spi_ioc_transfer));
	return fail(ENOTTY);
}
