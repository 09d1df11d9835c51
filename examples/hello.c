/* cc -o hello hello.c && ./hello */
#include <fcntl.h>
#include <stdio.h>
#include <unistd.h>

int main(int argc, char **argv)
{
	const char *path = argc > 1 ? argv[1] : "/run/max7219/text";
	int text = open(path, O_WRONLY);

	/* Unbuffered, so that the chips have the line when this returns. */
	if (text < 0 || dprintf(text, "%.3f\n", 22.0 / 7) < 0) {
		perror(path);
		return 1;
	}
	return close(text) != 0;
}
