import java.util.Scanner;

class Forest {
    record Tree(Tree left, Tree right) {}

    static Tree build(int depth) {
        return depth > 0 ? new Tree(build(depth - 1), build(depth - 1)) : new Tree(null, null);
    }

    static long size(Tree t) {
        return t == null ? 0 : 1 + size(t.left) + size(t.right);
    }

    public static void main(String[] arguments) {
        Scanner in = new Scanner(System.in);
        int n = in.nextInt(), depth = in.nextInt(), steps = in.nextInt();
        Tree[] forest = new Tree[n];
        for (int i = 0; i < n; i++)
            forest[i] = build(depth);
        long seed = 1, total = 0;
        for (int i = 0; i < steps; i++) {
            seed = seed * 48271 % 2147483647;
            int chosen = (int) (seed % n);
            total += size(forest[chosen]);
            forest[chosen] = build(depth);
            for (int j = 0; j < 30; j++)
                total += size(build(depth - 3));
        }
        System.out.println(total);
    }
}
