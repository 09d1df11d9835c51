/* cc -o hello hello.c && ./hello */
#include <fcntl.h>
#include <stdio.h>
#include <unistd.h>

int main(int argc, char **argv)
{
	const char *path = argc > 1 ? argv[1] : "/run/max7219/number";
	int number = open(path, O_WRONLY);

	/* Unbuffered, so that the chips have the value when this returns. It is rounded to fit. */
	if (number < 0 || dprintf(number, "%f", 22.0 / 7) < 0) {
		perror(path);
		return 1;
	}
	return close(number) != 0;
}
