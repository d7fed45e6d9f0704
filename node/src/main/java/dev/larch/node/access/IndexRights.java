package dev.larch.node.access;

/** Who may do what with which index. */
@FunctionalInterface
public interface IndexRights {
    boolean allows(String user, String concreteIndex, IndexAccess access);
}
