package dev.larch.cluster.raft;

import org.apache.ratis.conf.Parameters;
import org.apache.ratis.rpc.RpcFactory;
import org.apache.ratis.rpc.RpcType;

/** Plugs {@link RaftRpc} into Ratis, which creates this class by its name. */
public final class RaftRpcType implements RpcType {
    private static final String PARAMETER = "dev.larch.rpc";

    static Parameters parameters(RaftRpc rpc) {
        Parameters parameters = new Parameters();
        parameters.put(PARAMETER, rpc, RaftRpc.class);
        return parameters;
    }

    @Override
    public String name() {
        return getClass().getName();
    }

    @Override
    public RpcFactory newFactory(Parameters parameters) {
        return parameters.getNonNull(PARAMETER, RaftRpc.class);
    }
}
