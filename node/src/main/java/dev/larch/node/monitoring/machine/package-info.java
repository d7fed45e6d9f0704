/** Probes of the real machine and the JVM. These alone read the real time. */
package dev.larch.node.monitoring.machine;
