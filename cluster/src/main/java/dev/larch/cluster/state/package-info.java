/** What the nodes agree on, and its stored form. */
package dev.larch.cluster.state;
