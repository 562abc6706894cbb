// @ts-check
// Drives the portal at B24_WEBHOOK_URL with the official JavaScript SDK.

import assert from 'node:assert/strict';
import { B24Hook } from '@bitrix24/b24jssdk';

const { v2, v3 } = B24Hook.fromWebhookUrl(process.env.B24_WEBHOOK_URL ?? '').actions;

/** @type {(count: number) => string[]} */
const titles = (count) => Array.from({ length: count }, (_, number) => `Сделка ${number} & a+b=[c]`);

/** @type {(pending: Promise<import('@bitrix24/b24jssdk').Result>) => Promise<any>} */
async function data(pending) {
  const reply = await pending;
  assert.ok(reply.isSuccess, reply.getErrorMessages().join('; '));
  return reply.getData();
}

/** @type {(rows: { title: string }[]) => string[]} */
const titlesOf = (rows) => rows.map((row) => row.title);

const deal = { entityTypeId: 2 };
const [first, ...rest] = titles(120);
const added = await data(v2.call.make({ method: 'crm.item.add', params: { ...deal, fields: { title: first } } }));
const read = await data(v2.call.make({ method: 'crm.deal.get', params: { id: added.result.item.id } }));
assert.equal(read.result.TITLE, first);
await data(v2.batchByChunk.make({ calls: rest.map((title) => ['crm.item.add', { ...deal, fields: { title } }]) }));
const deals = await data(
  v2.callList.make({ method: 'crm.item.list', params: deal, idKey: 'id', customKeyForResult: 'items' }),
);
assert.deepEqual(titlesOf(deals), titles(120));

const people = { creatorId: 1, responsibleId: 1 };
await data(v3.batchByChunk.make({ calls: titles(60).map((title) => ['tasks.task.add', { fields: { title, ...people } }]) }));
const task = await data(v3.call.make({ method: 'tasks.task.get', params: { id: 2, select: ['responsible.name'] } }));
assert.deepEqual(task.result.item.responsible, { name: 'Ada Admin' });
const tasks = await data(
  v3.callList.make({
    method: 'tasks.task.list',
    params: { select: ['id', 'title'] },
    idKey: 'id',
    customKeyForResult: 'items',
  }),
);
assert.deepEqual(titlesOf(tasks), titles(60));
