import java.util.Scanner;

class Cache {
    record List(long head, List tail) {}

    static class Entry {
        final long key, sum;
        final List values;
        long hits;

        Entry(long key) {
            this.key = key;
            values = multiples(key, 4);
            sum = sum(multiples(key, 20));
        }
    }

    static List multiples(long key, int count) {
        List items = null;
        for (; count > 0; count--)
            items = new List(key * count, items);
        return items;
    }

    static long sum(List items) {
        long total = 0;
        for (; items != null; items = items.tail)
            total += items.head;
        return total;
    }

    public static void main(String[] arguments) {
        Scanner in = new Scanner(System.in);
        int n = in.nextInt(), requests = in.nextInt();
        Entry[] slots = new Entry[n];
        for (int i = 0; i < n; i++)
            slots[i] = new Entry(i);
        long seed = 1, total = 0;
        for (int i = 0; i < requests; i++) {
            seed = seed * 48271 % 2147483647;
            int key = (int) (seed % (4 * n));
            Entry e = slots[key % n];
            if (e.key != key)
                e = slots[key % n] = new Entry(key);
            total += ++e.hits + e.sum - sum(e.values);
        }
        System.out.println(total);
    }
}
