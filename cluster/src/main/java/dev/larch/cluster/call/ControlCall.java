package dev.larch.cluster.call;

/** A small call on which leadership or membership depends, so that it must not wait behind requests. */
public interface ControlCall<R> extends Call<R> {
    @Override
    default Lane lane() {
        return Lane.CONTROL;
    }
}
