package dev.larch.node.tasks;

import dev.larch.common.concurrent.RequestScope;
import dev.larch.common.json.Json;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** A piece of work that is registered on this node until it is closed. Any thread may read it. */
public final class RunningTask implements AutoCloseable {
    /** The type of a task that the cluster state keeps. */
    public static final String PERSISTENT = "persistent";

    private final TaskRegistry registry;
    private final TaskId id;
    private final String type;
    private final String action;
    private final boolean cancellable;
    private final @Nullable TaskId parent;
    private final RequestScope scope;
    private final long startMillis;
    private final CompletableFuture<Boolean> ended = new CompletableFuture<>();
    private final long startNanos;
    private volatile Supplier<String> description = () -> "";
    private volatile @Nullable Supplier<Json> status;
    private volatile @Nullable TaskControl control;

    RunningTask(TaskRegistry registry, TaskId id, Spec spec, RequestScope outer, long nowMillis) {
        String parentId = outer.caller().taskId();
        this.registry = registry;
        this.id = id;
        this.type = spec.type();
        this.action = spec.action();
        this.cancellable = spec.cancellable();
        this.parent = parentId == null ? null : TaskId.parse(parentId);
        this.scope = outer.child(outer.caller().inTask(id.toString()), outer.cancellation());
        this.startMillis = spec.startedMillis() > 0 ? spec.startedMillis() : nowMillis;
        this.startNanos = registry.scheduler().nanos() - TimeUnit.MILLISECONDS.toNanos(nowMillis - startMillis);
    }

    public TaskId id() {
        return id;
    }

    public String action() {
        return action;
    }

    boolean isPersistent() {
        return type.equals(PERSISTENT);
    }

    public boolean isCancellable() {
        return cancellable;
    }

    public @Nullable TaskId parent() {
        return parent;
    }

    /** The scope to do the task's work in. Tasks that start within it are its children. */
    public RequestScope scope() {
        return scope;
    }

    /** The description is made only when somebody asks for it. */
    public void describe(Supplier<String> text) {
        description = text;
    }

    public void reportStatus(Supplier<Json> current) {
        status = current;
    }

    /** Lets the task API pause and rethrottle the task. */
    public void steerWith(TaskControl taskControl) {
        control = taskControl;
    }

    /** Lets the task API pause and rethrottle the task through a new control, which keeps the node's time. */
    public TaskControl steerFrom(TaskControl.Orders initial) {
        TaskControl created = new TaskControl(initial, registry.scheduler());
        steerWith(created);
        return created;
    }

    @Nullable
    TaskControl control() {
        return control;
    }

    CompletableFuture<Boolean> ended() {
        return ended;
    }

    public TaskInfo info(boolean detailed) {
        Supplier<Json> currentStatus = status;
        return new TaskInfo(
                id,
                registry.nodeId(),
                type,
                action,
                detailed ? description.get() : null,
                detailed && currentStatus != null ? currentStatus.get() : null,
                startMillis,
                registry.scheduler().nanos() - startNanos,
                cancellable,
                parent,
                scope.caller().opaqueId(),
                scope.caller().user());
    }

    @Override
    public void close() {
        registry.remove(this);
        ended.complete(true);
    }

    /** What kind of task to start. {@code startedMillis} is 0 unless the task continues earlier work. */
    public record Spec(String type, String action, boolean cancellable, long startedMillis) {
        public static Spec transport(String action, boolean cancellable) {
            return new Spec("transport", action, cancellable, 0);
        }
    }
}
