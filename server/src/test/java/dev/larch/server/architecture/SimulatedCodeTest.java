package dev.larch.server.architecture;

import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaAccess;
import com.tngtech.archunit.core.domain.JavaClass;
import java.util.List;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/**
 * The modules {@code cluster} and {@code node} get threads, time and randomness only from what is passed to them.
 * Otherwise a simulated cluster would not repeat itself.
 */
class SimulatedCodeTest {
    /** What the simulation replaces, what runs without a node, and what measures the real machine. */
    private static final List<String> NEVER_SIMULATED = List.of(
            "dev.larch.cluster.raft.",
            "dev.larch.cluster.transport.",
            "dev.larch.cluster.salvage.",
            "dev.larch.node.monitoring.machine.");

    /** A constructor of the stable API, which has no place for a scheduler. Larch itself uses another. */
    private static final String FOR_PLUGINS =
            "dev.larch.node.tasks.TaskControl.<init>(dev.larch.node.tasks.TaskControl$Orders)";

    private static final String OWN = "dev\\.larch\\.common\\.concurrent\\.";
    private static final String CONCURRENT = "java\\.util\\.concurrent\\.";

    @Test
    void itStartsNoThread() {
        assertThat(uses(
                        "java\\.lang\\.Thread\\.(<init>|ofVirtual|ofPlatform|startVirtualThread)\\(.*",
                        "java\\.util\\.Timer\\..*",
                        CONCURRENT + "(ForkJoinPool|ThreadPoolExecutor|ScheduledThreadPoolExecutor)\\..*",
                        CONCURRENT + "Executors\\.new(?!ThreadPerTaskExecutor).*",
                        CONCURRENT + "CompletableFuture\\.\\w+Async\\((?!.*Executor\\)).*",
                        "java\\.util\\..*\\.parallel(Stream)?\\(\\)"))
                .isEmpty();
    }

    @Test
    void itWaitsForNoRealTime() {
        assertThat(uses(
                        "java\\.lang\\.Thread\\.(sleep\\(|join\\([^)]).*",
                        "[\\w.$]+\\.wait\\((long.*)?\\)",
                        CONCURRENT + "(?!TimeUnit\\.).*TimeUnit.*",
                        CONCURRENT + "TimeUnit\\.(sleep|timedWait|timedJoin)\\(.*",
                        CONCURRENT + "locks\\..*\\.(awaitNanos|awaitUntil|parkNanos|parkUntil)\\(.*",
                        "org\\.apache\\.lucene\\.store\\.RateLimiter.*",
                        OWN + "Futures\\.(sleep\\(|await\\(.*Duration).*",
                        OWN + "Cancellation\\.sleep\\(.*",
                        OWN + "Deadline\\.after\\(.*",
                        OWN + "(Scheduler|Surroundings)\\.system\\(.*"))
                .isEmpty();
    }

    @Test
    void itReadsNoClock() {
        assertThat(uses(
                        "java\\.lang\\.System\\.(nanoTime|currentTimeMillis)\\(\\)",
                        "java\\.time\\.\\w+\\.now\\((?!java\\.time\\.Clock).*",
                        "java\\.time\\.(Clock|InstantSource)\\.system.*",
                        "java\\.util\\.Date\\.<init>\\(\\)"))
                .isEmpty();
    }

    @Test
    void itDrawsNoRandomnessOfItsOwn() {
        assertThat(uses(
                        "java\\.util\\.(Splittable)?Random\\.<init>\\(\\)",
                        "java\\.util\\.UUID\\.randomUUID\\(\\)",
                        "java\\.util\\.Collections\\.shuffle\\(java\\.util\\.List\\)",
                        "java\\.lang\\.Math\\.random\\(\\)",
                        "java\\.security\\.SecureRandom\\..*",
                        CONCURRENT + "ThreadLocalRandom\\..*",
                        OWN + "SystemRandom\\..*"))
                .isEmpty();
    }

    /** Fails if the patterns find nothing anywhere in the product, since they would then guard nothing. */
    private static List<String> uses(String... members) {
        Predicate<String> forbidden = Pattern.compile(String.join("|", members)).asMatchPredicate();
        List<JavaAccess<?>> found = MainClasses.ALL.stream()
                .flatMap(type -> type.getAccessesFromSelf().stream())
                .filter(access -> forbidden.test(access.getTarget().getFullName()))
                .toList();
        assertThat(found).isNotEmpty();
        return found.stream()
                .filter(access -> isSimulated(access.getOriginOwner()))
                .filter(access -> !access.getOrigin().getFullName().equals(FOR_PLUGINS))
                .map(JavaAccess::getDescription)
                .sorted()
                .toList();
    }

    private static boolean isSimulated(JavaClass type) {
        return Stream.of("dev.larch.cluster.", "dev.larch.node.").anyMatch(type.getName()::startsWith)
                && NEVER_SIMULATED.stream().noneMatch(type.getName()::startsWith);
    }
}
