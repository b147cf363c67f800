import java.util.Map;
import java.util.concurrent.atomic.AtomicReference;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.serialization.StringSerializer;

/** Arguments: BROKERS, then TOPIC:CODEC:COUNT for each run of ticks priced 1 to COUNT, in as few batches as fit. */
public class ProduceTicks {
  public static void main(String[] args) throws Exception {
    for (int i = 1; i < args.length; i++) {
      String[] run = args[i].split(":");
      produce(args[0], run[0], run[1], Integer.parseInt(run[2]));
    }
  }

  static void produce(String brokers, String topic, String codec, int count) throws Exception {
    Map<String, Object> settings = Map.of(
        "bootstrap.servers", brokers,
        "compression.type", codec,
        "linger.ms", 60_000,
        "batch.size", 16 << 20,
        "buffer.memory", 128L << 20);
    var failure = new AtomicReference<Exception>();
    try (var producer = new KafkaProducer<>(settings, new StringSerializer(), new StringSerializer())) {
      for (int price = 1; price <= count; price++) {
        String tick = "{\"symbol\":\"AAA\",\"price\":" + price + ",\"time\":\"2026-01-05T14:30:00Z\"}";
        producer.send(new ProducerRecord<>(topic, "key " + price, tick), (sent, error) -> failure.compareAndSet(null, error));
      }
    }
    if (failure.get() != null) throw failure.get();
  }
}
