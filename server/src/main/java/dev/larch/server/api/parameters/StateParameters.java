package dev.larch.server.api.parameters;

import dev.larch.cluster.service.ChangeTimeouts;
import dev.larch.node.indices.ActiveShardCount;
import dev.larch.server.rest.Declaration;
import dev.larch.server.rest.InertParameter;
import dev.larch.server.rest.Parameter;
import dev.larch.server.rest.ParameterGroup;
import java.time.Duration;

/** The parameters of endpoints that read or change the cluster state. */
public final class StateParameters {
    public static final Parameter<Duration> MASTER_TIMEOUT =
            Parameter.duration("master_timeout", ChangeTimeouts.DEFAULT.master());
    public static final Parameter<Duration> TIMEOUT =
            Parameter.duration("timeout", ChangeTimeouts.DEFAULT.acknowledge());
    public static final ParameterGroup<ChangeTimeouts> TIMEOUTS = new ParameterGroup<>(
            values -> new ChangeTimeouts(values.get(MASTER_TIMEOUT), values.get(TIMEOUT)), MASTER_TIMEOUT, TIMEOUT);
    public static final Parameter<ActiveShardCount> ACTIVE_SHARDS =
            Parameter.of("wait_for_active_shards", ActiveShardCount::parse, ActiveShardCount.DEFAULT);
    public static final Parameter<Boolean> LOCAL = Parameter.flag("local", false);

    /** Why an endpoint that only reads the state has no use for {@code local} and for timeouts. */
    public static final String ANSWERED_LOCALLY =
            "The node answers from its own copy of the cluster state, and does not ask the master.";

    public static final InertParameter INERT_LOCAL = LOCAL.inert(ANSWERED_LOCALLY);
    public static final InertParameter INERT_MASTER_TIMEOUT = MASTER_TIMEOUT.inert(ANSWERED_LOCALLY);

    /** What most endpoints that only read the state take. */
    public static final Declaration LOCAL_READ = Declaration.all(INERT_LOCAL, INERT_MASTER_TIMEOUT);

    private StateParameters() {}
}
