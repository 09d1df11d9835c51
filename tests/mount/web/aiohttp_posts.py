"""Posts as Home Assistant does, to a server whose clock runs SPEED times as fast as this one.

Usage: aiohttp_posts.py URL TOKEN SPEED. It prints how many posts were answered with 204.
"""

import asyncio
import random
import sys

import aiohttp

URL, TOKEN, SPEED = sys.argv[1], sys.argv[2], int(sys.argv[3])
# aiohttp uses a connection again for 15 s, and the server ends one after 120 s.
PAUSES = [0, 5, 9.8, 9.9, 10, 10, 10, 10.1, 10.2, 14.9, 15, 17, 0, 1, 2, 3, 9.95, 10.05, 119.9, 120.1]


async def sensor(number):
    pauses = random.Random(number).sample(PAUSES, len(PAUSES))
    connector = aiohttp.TCPConnector(keepalive_timeout=15 / SPEED)
    answered = 0
    await asyncio.sleep(number / 100)
    async with aiohttp.ClientSession(connector=connector, headers={"Authorization": f"Bearer {TOKEN}"}) as session:
        for count, pause in enumerate(pauses, 1):
            await asyncio.sleep(pause / SPEED)
            async with session.post(f"{URL}/p{number}", json={"text": count}) as reply:
                answered += reply.status == 204
    return answered


async def main():
    print(sum(await asyncio.gather(*map(sensor, range(100)))))


asyncio.run(main())
