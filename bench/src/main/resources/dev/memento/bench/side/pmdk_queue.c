/*
 * A linked queue of numbers on libpmemobj. Each offer and each poll is one transaction, under the
 * queue's lock. PmdkQueue.java compiles this, and declares the same functions.
 */
#include <libpmemobj.h>
#include <stdint.h>
#include <unistd.h>

#define LAYOUT "queue"
#define EMPTY (-1)
#define FAILED (-2)

struct node {
  PMEMoid next;
  int64_t value;
};

/* Side by side, so that one snapshot can cover both. */
struct ends {
  PMEMoid head;
  PMEMoid tail;
};

struct queue {
  PMEMmutex lock;
  struct ends ends;
};

/* Returns the queue in this file, which is made with this size if it is absent; or null. */
struct queue *queue_open(const char *path, uint64_t bytes) {
  PMEMobjpool *pool = access(path, F_OK) == 0 ? pmemobj_open(path, LAYOUT)
                                              : pmemobj_create(path, LAYOUT, bytes, 0600);
  return pool == NULL ? NULL : pmemobj_direct(pmemobj_root(pool, sizeof(struct queue)));
}

/* Asked once, since the lookup would cost each operation a search. */
PMEMobjpool *queue_pool(struct queue *queue) { return pmemobj_pool_by_ptr(queue); }

const char *queue_error(void) { return pmemobj_errormsg(); }

void queue_close(PMEMobjpool *pool) { pmemobj_close(pool); }

static void append(struct ends *ends, int64_t value) {
  PMEMoid fresh = pmemobj_tx_alloc(sizeof(struct node), 0); /* A new object needs no snapshot. */
  *(struct node *)pmemobj_direct(fresh) = (struct node){OID_NULL, value};
  if (OID_IS_NULL(ends->head)) {
    TX_ADD_DIRECT(ends);
    ends->head = fresh;
  } else {
    struct node *last = pmemobj_direct(ends->tail);
    TX_SET_DIRECT(last, next, fresh);
    TX_ADD_FIELD_DIRECT(ends, tail);
  }
  ends->tail = fresh;
}

/* The tail means nothing while the head is null, so it is left alone. */
static int64_t take(struct ends *ends) {
  PMEMoid first = ends->head;
  if (OID_IS_NULL(first)) {
    return EMPTY;
  }
  struct node node = *(struct node *)pmemobj_direct(first);
  TX_SET_DIRECT(ends, head, node.next);
  pmemobj_tx_free(first);
  return node.value;
}

/* Returns 0 or FAILED. */
int64_t queue_offer(PMEMobjpool *pool, struct queue *queue, int64_t value) {
  volatile int64_t result = 0;
  TX_BEGIN_PARAM(pool, TX_PARAM_MUTEX, &queue->lock, TX_PARAM_NONE) { append(&queue->ends, value); }
  TX_ONABORT { result = FAILED; }
  TX_END
  return result;
}

/* Returns the oldest value, EMPTY or FAILED. */
int64_t queue_poll(PMEMobjpool *pool, struct queue *queue) {
  volatile int64_t result = FAILED;
  TX_BEGIN_PARAM(pool, TX_PARAM_MUTEX, &queue->lock, TX_PARAM_NONE) { result = take(&queue->ends); }
  TX_ONABORT { result = FAILED; }
  TX_END
  return result;
}
