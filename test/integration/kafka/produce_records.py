"""Writes ticks and fills with Confluent's own serializers, and prints the schemas that they registered.

The one argument is a JSON file: {"brokers": [...], "topics": [{"topic", "format", "kind", "messages"}]}.
"""

import json
import sys
from datetime import datetime, timedelta, timezone
from decimal import Decimal

from confluent_kafka import Producer
from confluent_kafka.schema_registry import Schema, SchemaReference, SchemaRegistryClient, header_schema_id_serializer
from confluent_kafka.schema_registry.avro import AvroSerializer
from confluent_kafka.schema_registry.json_schema import JSONSerializer
from confluent_kafka.schema_registry.protobuf import ProtobufSerializer, decimal_to_protobuf
from confluent_kafka.serialization import MessageField, SerializationContext
from google.protobuf import descriptor_pb2, descriptor_pool, message_factory, text_format

registry = SchemaRegistryClient.new_client({"url": "mock://"})
IN_HEADER = {"schema.id.serializer": header_schema_id_serializer}
EPOCH = datetime(1970, 1, 1, tzinfo=timezone.utc)

# A registry turns the descriptor that it is sent into text, which the mock does not.
PROTO_TEXT = """syntax = "proto3"; package md;
import "google/protobuf/timestamp.proto"; import "confluent/type/decimal.proto";
message Tick { string symbol = 1; confluent.type.Decimal price = 2; google.protobuf.Timestamp time = 3; }
enum Side { SIDE_UNSPECIFIED = 0; SIDE_BUY = 1; SIDE_SELL = 2; }
message Desk {
  message Note {}
  message Fill { int64 id = 1; string portfolio = 2; string symbol = 3; Side side = 4; double quantity = 5;
    double price = 6; fixed64 time = 7; }
}"""
PROTO_DESCRIPTOR = """name: "md.proto" package: "md" syntax: "proto3"
dependency: ["google/protobuf/timestamp.proto", "confluent/type/decimal.proto"]
message_type { name: "Tick"
  field { name: "symbol" number: 1 type: TYPE_STRING }
  field { name: "price" number: 2 type_name: ".confluent.type.Decimal" }
  field { name: "time" number: 3 type_name: ".google.protobuf.Timestamp" } }
enum_type { name: "Side"
  value { name: "SIDE_UNSPECIFIED" number: 0 } value { name: "SIDE_BUY" number: 1 } value { name: "SIDE_SELL" number: 2 } }
message_type { name: "Desk" nested_type { name: "Note" } nested_type { name: "Fill"
  field { name: "id" number: 1 type: TYPE_INT64 }
  field { name: "portfolio" number: 2 type: TYPE_STRING }
  field { name: "symbol" number: 3 type: TYPE_STRING }
  field { name: "side" number: 4 type: TYPE_ENUM type_name: ".md.Side" }
  field { name: "quantity" number: 5 type: TYPE_DOUBLE }
  field { name: "price" number: 6 type: TYPE_DOUBLE }
  field { name: "time" number: 7 type: TYPE_FIXED64 } } }"""
pool = descriptor_pool.Default()
pool.AddSerializedFile(text_format.Parse(PROTO_DESCRIPTOR, descriptor_pb2.FileDescriptorProto()).SerializeToString())


def record(name, **fields):
    return json.dumps({"type": "record", "name": name, "fields": [{"name": k, "type": t} for k, t in fields.items()]})


def exact(message):
    price = message.get("price")
    return {**message, "price": price and Decimal(str(price)), "time": EPOCH + timedelta(milliseconds=message["time"])}


def avro_writers(kind):
    decimal = {"type": "bytes", "logicalType": "decimal", "precision": 18, "scale": 6}
    millis, micros = ({"type": "long", "logicalType": f"timestamp-{unit}"} for unit in ("millis", "micros"))
    if kind == "fills":
        fill = record("Fill", id="long", portfolio="string", symbol="string", quantity="int", price=["null", decimal], time=micros)
        serializers = [AvroSerializer(registry, fill)]
    else:
        registry.register_schema("venue", Schema(record("Venue", code="string"), "AVRO"))
        first = record("Tick", symbol="string", price=decimal, time=micros)
        later = record("Tick", listing=["null", "Venue"], time=millis, price={**decimal, "scale": 4}, symbol="string")
        serializers = [
            AvroSerializer(registry, first),
            AvroSerializer(registry, Schema(later, "AVRO", [SchemaReference("Venue", "venue", 1)])),
            AvroSerializer(registry, first, conf=IN_HEADER),
        ]

    def build(m):
        return {**exact(m), "id": int(m.get("id", 0)), "listing": {"code": "X"}}

    return [lambda m, context, write=write: write(build(m), context) for write in serializers]


def protobuf_writers(kind):
    message_class = message_factory.GetMessageClass(pool.FindMessageTypeByName("md.Tick" if kind == "ticks" else "md.Desk.Fill"))

    def build(m):
        if kind == "ticks":
            return message_class(symbol=m["symbol"], price=decimal_to_protobuf(exact(m)["price"], 4), time=exact(m)["time"])
        side = "SIDE_SELL" if m["quantity"] < 0 else "SIDE_BUY"
        return message_class(**{**m, "id": int(m["id"]), "side": side, "quantity": abs(m["quantity"]), "time": m["time"] * 10**6})

    serializers = [ProtobufSerializer(message_class, registry, conf) for conf in ({}, IN_HEADER)]
    return [lambda m, context, write=write: write(build(m), context) for write in serializers]


WRITERS = {
    "avro": avro_writers,
    "protobuf": protobuf_writers,
    "json": lambda kind: [JSONSerializer(json.dumps({"title": kind, "type": "object"}), registry)],
    "plain": lambda kind: [lambda message, context: json.dumps(message)],
}

with open(sys.argv[1], encoding="utf-8") as file:
    job = json.load(file)
producer = Producer({"bootstrap.servers": ",".join(job["brokers"]), "max.in.flight": 1})
for topic in job["topics"]:
    writers = WRITERS[topic["format"]](topic["kind"])
    for i, message in enumerate(topic["messages"]):
        context = SerializationContext(topic["topic"], MessageField.VALUE, [("trace", b"1"), ("empty", None)])
        value = writers[i % len(writers)](message, context)
        producer.produce(topic["topic"], value, key=message["symbol"], headers=context.headers)
if producer.flush(120) > 0:
    sys.exit("Some records were not written")

schemas = {}
for subject in registry.get_subjects():
    for version in registry.get_versions(subject):
        found = registry.get_version(subject, version)
        schemas[found.schema_id] = {
            "guid": found.guid,
            "subject": subject,
            "version": version,
            "schemaType": found.schema.schema_type,
            "schema": PROTO_TEXT if found.schema.schema_type == "PROTOBUF" else found.schema.schema_str,
            "references": [reference.to_dict() for reference in found.schema.references or []],
        }
print(json.dumps(schemas))
