package dev.larch.node.simulation.workload;

import dev.larch.common.concurrent.Deadline;
import dev.larch.index.shard.entry.WriteResult;
import dev.larch.node.simulation.time.Draws;
import dev.larch.node.simulation.world.World;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.random.RandomGenerator;
import java.util.stream.Stream;

/**
 * Clients that read and write single documents. Requests cost processor time, so they come in bursts, just when a fault
 * strikes or the cluster changes.
 */
final class Clients implements Activity {
    private static final int LIVE_REGISTERS = 4;
    private static final int REQUESTS_OF_EACH = 50;

    private final World world;
    private final RandomGenerator random;
    private final Writes writes;
    private final List<String> indices;
    private final Additions additions;
    private final List<Register> registers = new ArrayList<>();
    private final List<Register> live = new ArrayList<>();

    Clients(World world, Writes writes, List<String> indices) {
        this.world = world;
        this.random = world.random();
        this.writes = writes;
        this.indices = indices;
        this.additions = new Additions(world);
    }

    @Override
    public void perform(Deadline end) {
        Stream.generate(() -> world.begin("client", () -> act(end)))
                .limit(random.nextInt(2, 5))
                .toList()
                .forEach(CompletableFuture::join);
    }

    private void act(Deadline end) {
        int requests = 0;
        while (!end.hasPassed() && requests < REQUESTS_OF_EACH) {
            boolean stirred = world.commotion().await(Duration.ofMillis(random.nextLong(4_000)));
            for (int burst = stirred ? random.nextInt(6) : 1; burst > 0; burst--) {
                world.test().sleep(Draws.millis(random, 1, 40));
                request();
                requests++;
            }
        }
    }

    private void request() {
        if (Draws.oneIn(random, 4)) {
            anyRegister().read();
            return;
        }
        List<PendingWrite> bulk = new ArrayList<>();
        for (int size = Draws.oneIn(random, 4) ? 3 : 1; size > 0; size--) {
            bulk.add(
                    Draws.oneIn(random, 3)
                            ? additions.write(Draws.oneOf(random, indices), writes.newText())
                            : anyRegister().write(writes.newText()));
        }
        List<WriteResult> results =
                writes.send(bulk.stream().map(PendingWrite::write).toList());
        for (int position = 0; position < bulk.size(); position++) {
            bulk.get(position).onResult().accept(results.get(position));
        }
    }

    private Register anyRegister() {
        live.removeIf(Register::isSpent);
        while (live.size() < LIVE_REGISTERS) {
            live.add(new Register(world, Draws.oneOf(random, indices), "r" + registers.size()));
            registers.add(live.getLast());
        }
        return Draws.oneOf(random, live);
    }

    @Override
    public void check(Holdings holdings) {
        additions.check(holdings);
        for (Register register : registers) {
            register.read().require("a get");
            register.check(holdings);
        }
    }
}
