// SPDX-License-Identifier: GPL-2.0 OR MIT
/*
 * Stands where the wires would be: an SPI controller with one spidev on it, and a GPIO chip with
 * the lines DIN, CLK and LOAD, and two spare ones. The parameter `requests` counts how often a
 * line has been requested.
 *
 * /proc/max7219_wire has a line for each rising edge of chip select or LOAD: the words that were
 * clocked in since the last one, in hexadecimal. Writing to the file empties it.
 */
#include <linux/gpio/driver.h>
#include <linux/module.h>
#include <linux/platform_device.h>
#include <linux/proc_fs.h>
#include <linux/spi/spi.h>
#include <linux/vmalloc.h>

#define RECORD_SIZE (8 << 20)
#define MAX7219_MAX_HZ 10000000

enum { DIN, CLK, LOAD, SPARE1, SPARE2, LINES };

static DEFINE_MUTEX(lock);
static char *record;
static size_t length, finished;
static unsigned int word, bits;

static struct platform_device *parent;
static struct spi_controller *controller;
static bool levels[LINES] = { [LOAD] = true };

static void note(const char *text)
{
	length += scnprintf(record + length, RECORD_SIZE - length, "%s%s",
			    length > finished ? " " : "", text);
}

static void clock_in(bool bit)
{
	char text[5];

	word = word << 1 | bit;
	if (++bits % 16 == 0) {
		snprintf(text, sizeof(text), "%04X", word & 0xffff);
		note(text);
	}
}

static void latch(void)
{
	if (bits % 16)
		note("ODD-BITS");
	if (bits)
		length += scnprintf(record + length, RECORD_SIZE - length, "\n");
	finished = length;
	bits = 0;
}

static void wire_set_cs(struct spi_device *spi, bool high)
{
	mutex_lock(&lock);
	if (high)
		latch();
	mutex_unlock(&lock);
}

static int wire_transfer(struct spi_controller *unused, struct spi_device *spi,
			 struct spi_transfer *transfer)
{
	const u8 *bytes = transfer->tx_buf;
	unsigned int i;

	mutex_lock(&lock);
	if (transfer->speed_hz > MAX7219_MAX_HZ || spi->mode & (SPI_MODE_X_MASK | SPI_LSB_FIRST))
		note("BAD-CLOCK");
	for (i = 0; i < 8 * transfer->len; i++)
		clock_in(bytes[i / 8] & (0x80 >> i % 8));
	mutex_unlock(&lock);
	return 0;
}

static int wire_output(struct gpio_chip *chip, unsigned int line, int value)
{
	mutex_lock(&lock);
	if (value && !levels[line] && line == CLK)
		clock_in(levels[DIN]);
	if (value && !levels[line] && line == LOAD)
		latch();
	levels[line] = value;
	mutex_unlock(&lock);
	return 0;
}

static void wire_set(struct gpio_chip *chip, unsigned int line, int value)
{
	wire_output(chip, line, value);
}

static const char *const line_names[LINES] = { "DIN", "CLK", "LOAD", "SPARE1", "SPARE2" };

static unsigned int requests;
module_param(requests, uint, 0444);

static int wire_request(struct gpio_chip *chip, unsigned int line)
{
	requests++;
	return 0;
}

static struct gpio_chip lines = {
	.label = KBUILD_MODNAME,
	.owner = THIS_MODULE,
	.base = -1,
	.ngpio = LINES,
	.names = line_names,
	.can_sleep = true,
	.request = wire_request,
	.direction_output = wire_output,
	.set = wire_set,
};

static ssize_t record_read(struct file *file, char __user *to, size_t count, loff_t *offset)
{
	ssize_t result;

	mutex_lock(&lock);
	result = simple_read_from_buffer(to, count, offset, record, finished);
	mutex_unlock(&lock);
	return result;
}

static ssize_t record_clear(struct file *file, const char __user *from, size_t count,
			    loff_t *offset)
{
	mutex_lock(&lock);
	length -= finished;
	memmove(record, record + finished, length);
	finished = 0;
	mutex_unlock(&lock);
	return count;
}

static const struct proc_ops record_ops = {
	.proc_read = record_read,
	.proc_write = record_clear,
};

/* The module is never unloaded, and the machine is thrown away if this fails. */
static int __init wire_init(void)
{
	/* spidev binds only to names that it knows. The speed is a Raspberry Pi's default. */
	struct spi_board_info child = { .modalias = "bk4", .max_speed_hz = 125000000 };

	record = vmalloc(RECORD_SIZE);
	parent = platform_device_register_simple(KBUILD_MODNAME, -1, NULL, 0);
	if (!record || IS_ERR(parent) || !proc_create(KBUILD_MODNAME, 0600, NULL, &record_ops))
		return -ENOMEM;

	controller = spi_alloc_host(&parent->dev, 0);
	if (!controller)
		return -ENOMEM;
	controller->bus_num = 0;
	controller->num_chipselect = 1;
	controller->mode_bits = SPI_CPOL | SPI_CPHA | SPI_LSB_FIRST;
	controller->set_cs = wire_set_cs;
	controller->transfer_one = wire_transfer;
	if (spi_register_controller(controller) || !spi_new_device(controller, &child))
		return -ENODEV;

	lines.parent = &parent->dev;
	return gpiochip_add_data(&lines, NULL);
}
module_init(wire_init);

MODULE_DESCRIPTION("Records what a chain of MAX7219s would latch");
MODULE_LICENSE("Dual MIT/GPL");
